package io.credence.aproblog.internal.engine.tree;

import io.credence.aproblog.internal.collect.Rows;
import io.credence.aproblog.internal.engine.factor.Families;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.Observation;
import io.credence.aproblog.spi.ground.Rule;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * Reads the present rules and evidence of some atoms as new families, and changes no tree. A family
 * that has the atoms and the states of an old one takes over its variable.
 */
final class FamilyReader {
  /** A factor takes in more rules while its parents have at most so many joint states. */
  private static final int STATES_TO_GATHER = 4;

  private final Map<Atom, Family> old;
  private final FactorWriter writer;
  private final Map<Atom, Integer> numbers = new HashMap<>();
  private final List<List<Rule>> definitions = new ArrayList<>();
  private final Map<Atom, Family> fresh = new HashMap<>();

  private FamilyReader(Map<Atom, Family> old, FactorWriter writer) {
    this.old = old;
    this.writer = writer;
  }

  /**
   * The families of those atoms that are not settled, each after its parents. The atoms must take
   * in all of any loop or choice that they are in, and all else that they read must be {@code old}.
   */
  static List<Family> read(Collection<Atom> given, Map<Atom, Family> old, FactorWriter writer) {
    FamilyReader reader = new FamilyReader(old, writer);
    List<Atom> atoms = given.stream().filter(atom -> !atom.isSettled()).toList();
    for (Atom atom : atoms) {
      reader.numbers.put(atom, reader.definitions.size());
      List<Rule> rules = atom.definitions();
      rules.removeIf(Rule::needsWhatIsFalse);
      if (rules.stream().anyMatch(rule -> rule.heads().length >= Long.SIZE)) {
        // No family can hold these heads, and to link them all would take a step for each pair.
        throw new Unsuited();
      }
      reader.definitions.add(rules);
    }
    Families parts = reader.findFamilies();
    List<Family> families = new ArrayList<>(parts.size());
    for (int part = 0; part < parts.size(); part++) {
      Family family = reader.familyOf(parts.atomsOf(part), atoms);
      family.atoms.forEach(atom -> reader.fresh.put(atom, family));
      families.add(family);
    }
    return families;
  }

  private Families findFamilies() {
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

  private Family familyOf(int[] members, List<Atom> all) {
    if (members.length >= Long.SIZE) {
      throw new Unsuited();
    }
    List<Atom> atoms = List.of(all.get(members[0]));
    List<Rule> rules = definitions.get(members[0]);
    Family former = old.get(atoms.get(0));
    if (members.length > 1) {
      Set<Rule> union = new LinkedHashSet<>();
      Set<Atom> heads = new LinkedHashSet<>();
      for (int member : members) {
        union.addAll(definitions.get(member));
      }
      union.forEach(rule -> heads.addAll(List.of(rule.heads())));
      heads.removeIf(Atom::isSettled);
      rules = List.copyOf(union);
      boolean same = former != null && heads.equals(Set.copyOf(former.atoms));
      atoms = same ? Objects.requireNonNull(former).atoms : List.copyOf(heads);
    }
    long seenTrue = 0;
    long seenFalse = 0;
    for (int i = 0; i < atoms.size(); i++) {
      for (Observation observation : atoms.get(i).observations()) {
        seenTrue |= observation.value() ? 1L << i : 0;
        seenFalse |= observation.value() ? 0 : 1L << i;
      }
    }
    List<Factor> before = former != null && former.atoms.equals(atoms) ? former.factors : List.of();
    List<List<Rule>> batches = batches(rules, atoms);
    List<Factor> factors = new ArrayList<>(batches.size());
    for (int i = 0; i < batches.size(); i++) {
      boolean last = i == batches.size() - 1;
      int match = last ? before.size() - 1 : i < before.size() - 1 ? i : -1;
      FactorWriter.Request request =
          new FactorWriter.Request(
              atoms,
              batches.get(i),
              i == 0 ? null : factors.get(i - 1).variable(),
              last ? seenTrue : 0,
              last ? seenFalse : 0);
      factors.add(
          writer.write(request, this::parentOf, match < 0 ? null : before.get(match).variable()));
    }
    return new Family(atoms, List.copyOf(factors), supported(rules, atoms), seenTrue, seenFalse);
  }

  private Family parentOf(Atom atom) {
    Family family = fresh.get(atom);
    return Objects.requireNonNull(family == null ? old.get(atom) : family);
  }

  /** The rules that can fire, a few at a time; those that read the family's own atoms come last. */
  private List<List<Rule>> batches(List<Rule> rules, List<Atom> atoms) {
    List<List<Rule>> batches = new ArrayList<>();
    List<Rule> batch = new ArrayList<>();
    List<Rule> looping = new ArrayList<>();
    Set<Variable> read = new LinkedHashSet<>();
    for (Rule rule : rules) {
      if (readsAny(rule.negative(), atoms)
          || (rule.unknown() != null && rule.unknown().fault() != null)) {
        throw new Unsuited();
      }
      if (rule.negatesWhatIsTrue()) {
        continue;
      }
      if (readsAny(rule.positive(), atoms)) {
        looping.add(rule);
        continue;
      }
      int known = read.size();
      addParents(rule, read);
      if (known > 0 && read.size() > known && Variable.jointSize(read) > STATES_TO_GATHER) {
        batches.add(batch);
        batch = new ArrayList<>();
        read.clear();
        addParents(rule, read);
      }
      batch.add(rule);
    }
    batch.addAll(looping);
    batches.add(batch);
    return batches;
  }

  private void addParents(Rule rule, Set<Variable> parents) {
    for (Atom[] side : List.of(rule.positive(), rule.negative())) {
      for (Atom atom : side) {
        if (!atom.isSettled()) {
          parents.add(parentOf(atom).variable());
        }
      }
    }
  }

  private static boolean readsAny(Atom[] side, List<Atom> atoms) {
    for (Atom atom : side) {
      if (atoms.contains(atom)) {
        return true;
      }
    }
    return false;
  }

  private long supported(List<Rule> rules, List<Atom> atoms) {
    long supported = 0;
    for (long before = -1; before != supported; ) {
      before = supported;
      for (Rule rule : rules) {
        boolean holds = true;
        for (Atom atom : rule.positive()) {
          if (atoms.contains(atom)) {
            holds &= (supported & FactorWriter.bitOf(atom, atoms)) != 0;
          } else if (!atom.isSettled()) {
            Family parent = parentOf(atom);
            holds &= (parent.supported & FactorWriter.bitOf(atom, parent.atoms)) != 0;
          }
        }
        for (Atom head : rule.heads()) {
          supported |= holds ? FactorWriter.bitOf(head, atoms) : 0;
        }
      }
    }
    return supported;
  }
}
