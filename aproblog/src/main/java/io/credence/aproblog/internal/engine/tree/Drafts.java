package io.credence.aproblog.internal.engine.tree;

import io.credence.aproblog.internal.collect.Rows;
import io.credence.aproblog.internal.engine.factor.Families;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.CountAtom;
import io.credence.aproblog.spi.ground.Rule;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Sorts atoms, with their present rules, into the families that they are to be. */
final class Drafts {
  private final Map<Atom, Integer> numbers = new HashMap<>();
  private final List<List<Rule>> definitions = new ArrayList<>();

  private Drafts() {}

  /** The families of those atoms that are not settled, each after its parents. */
  static List<FamilyReader.Draft> of(Collection<Atom> given) {
    Drafts drafts = new Drafts();
    List<Atom> atoms = new ArrayList<>(given);
    atoms.removeIf(Atom::isSettled);
    for (Atom atom : atoms) {
      drafts.numbers.put(atom, drafts.definitions.size());
      drafts.definitions.add(LiveRules.of(atom));
      drafts.definitions.get(drafts.definitions.size() - 1).forEach(Drafts::check);
    }
    List<FamilyReader.Draft> found = new ArrayList<>(atoms.size());
    drafts.families().forEach(members -> found.add(drafts.draftOf(members, atoms)));
    return found;
  }

  /** Refuses a rule with a fault, or with more heads than a state has bits. */
  static void check(Rule rule) {
    if (rule.unknown() != null && rule.unknown().fault() != null) {
      throw new Unsuited(null);
    } else if (rule.heads().length >= Long.SIZE) {
      throw new Unsuited(rule.origin());
    }
  }

  private Families families() {
    Rows heads = new Rows(definitions.size(), definitions.size());
    Rows bodies = new Rows(definitions.size(), 2 * definitions.size());
    for (List<Rule> rules : definitions) {
      for (Rule rule : rules) {
        addNumbers(rule.heads(), 1, heads);
        addNumbers(rule.positive(), 2, bodies);
        addNumbers(rule.negative(), 2, bodies);
        heads.endRow();
        bodies.endRow();
      }
    }
    return Families.of(definitions.size(), heads, bodies);
  }

  /** Adds the numbers of those atoms that are being read, each times a factor. */
  private void addNumbers(Atom[] side, int factor, Rows into) {
    for (Atom atom : side) {
      Integer number = numbers.get(atom);
      if (number != null) {
        into.add(factor * number);
      }
    }
  }

  /** Several atoms go in the order of their rules, so that alike families have alike states. */
  private FamilyReader.Draft draftOf(Families.Members members, List<Atom> all) {
    int first = members.atoms()[0];
    if (members.atoms().length == 1) {
      return new FamilyReader.Draft(
          List.of(all.get(first)), definitions.get(first), members.cyclic());
    }
    Set<Rule> rules = new LinkedHashSet<>();
    Set<Atom> heads = new LinkedHashSet<>();
    for (int member : members.atoms()) {
      rules.addAll(definitions.get(member));
    }
    rules.forEach(rule -> Collections.addAll(heads, rule.heads()));
    heads.removeIf(Atom::isSettled);
    if (heads.stream().anyMatch(CountAtom.class::isInstance)) {
      throw new Unsuited(null);
    }
    return new FamilyReader.Draft(List.copyOf(heads), List.copyOf(rules), members.cyclic());
  }
}
