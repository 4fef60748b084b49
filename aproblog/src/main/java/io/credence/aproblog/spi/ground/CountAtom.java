package io.credence.aproblog.spi.ground;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An auxiliary atom that holds where at least so many others do. None of those may depend on it.
 *
 * <p>The program has one {@link #counting} rule for each, so one can come or go in constant time.
 * Such a rule ties its atom to this one, and can never fire. The plain rules that do derive this
 * atom, a {@link Threshold}, are written only when someone asks for its rules or the program's.
 */
public final class CountAtom extends Atom {
  /**
   * The order of counting, which must not depend on the order of the facts. Short names come first,
   * so that facts with neighbouring numbers, which are often linked, are near.
   */
  private static final Comparator<Map.Entry<String, Atom>> BY_NAME =
      Map.Entry.comparingByKey(
          Comparator.comparingInt(String::length).thenComparing(Comparator.naturalOrder()));

  /** The plain rules take their places after all those of the program. */
  static final int FIRST_POSITION = 1 << 29;

  private final Atom never = Atom.auxiliary("never");
  private final Atom[] alone = {this};
  private final Origin origin;
  private int least;

  /** The plain rules, that for this atom last; null if there has been a change since. */
  private @Nullable List<Rule> plain;

  private CountAtom(Wording wording, Origin origin, int least) {
    super(new Gloss(Gloss.Role.ENOUGH, wording, ""), 0.5, true);
    this.origin = origin;
    this.least = least;
  }

  /** An atom that counts nothing yet. {@code least} is above 0. */
  public static CountAtom of(int least, Origin origin) {
    Wording wording = new Wording();
    CountAtom atom = new CountAtom(wording, origin, least);
    wording.atom = atom;
    return atom;
  }

  /** The atoms in the order in which they are counted. */
  public static List<Atom> inOrder(List<Map.Entry<String, Atom>> named) {
    return named.stream().sorted(BY_NAME).map(Map.Entry::getValue).toList();
  }

  /** The rule to add to the program, to have the atom counted once more. */
  public Rule counting(Atom atom) {
    return new Rule(alone, new Atom[] {atom, never}, Rule.NO_ATOMS, null, origin, null);
  }

  /** Where the count is written. */
  public Origin origin() {
    return origin;
  }

  public int least() {
    return least;
  }

  /** The {@link #counting} rules that are in the program. Each has its atom first in its body. */
  public List<Rule> countingRules() {
    return super.definitions();
  }

  @Override
  public List<Rule> definitions() {
    return new ArrayList<>(List.of(definition()));
  }

  @Override
  public List<Rule> rules() {
    List<Rule> found = super.rules();
    found.add(definition());
    return found;
  }

  @Override
  int mentionCount() {
    return super.mentionCount() + 1;
  }

  @Override
  Rule mention(int i) {
    return i < super.mentionCount() ? super.mention(i) : definition();
  }

  @Override
  void link(Rule rule, boolean asHead) {
    plain = asHead ? null : plain;
    super.link(rule, asHead);
  }

  @Override
  void unlink(Rule rule, boolean asHead) {
    plain = asHead ? null : plain;
    super.unlink(rule, asHead);
  }

  void setLeast(int count) {
    least = count;
    plain = null;
  }

  /** The counted atoms do not list these rules: a walk comes to them through this atom. */
  List<Rule> plainRules() {
    if (plain != null) {
      return plain;
    }
    List<Atom> counted = counted();
    List<Rule> rules = new ArrayList<>();
    if (least > counted.size()) {
      rules.add(new Rule(alone, new Atom[] {never}, Rule.NO_ATOMS, null, origin, null));
    } else {
      new Threshold(origin, null, rules::add).define(this, least, counted);
    }
    Set<Atom> own = new HashSet<>();
    for (int i = 0; i < rules.size(); i++) {
      Rule rule = rules.get(i);
      rule.position = FIRST_POSITION + i;
      if (rule.heads()[0] != this) {
        own.add(rule.heads()[0]);
        rule.heads()[0].link(rule, true);
      }
      literals(rule).filter(own::contains).forEach(atom -> atom.link(rule, false));
    }
    plain = Collections.unmodifiableList(rules);
    return plain;
  }

  private Rule definition() {
    List<Rule> rules = plainRules();
    return rules.get(rules.size() - 1);
  }

  private List<Atom> counted() {
    return inOrder(
        countingRules().stream()
            .map(rule -> Map.entry(nameOf(rule.positive()[0]), rule.positive()[0]))
            .toList());
  }

  /** An auxiliary atom goes by the named atoms of the one conjunction that it stands for. */
  private static String nameOf(Atom atom) {
    if (!atom.isAuxiliary()) {
      return atom.toString();
    }
    List<Rule> rules = atom instanceof CountAtom ? List.of() : atom.definitions();
    return rules.size() != 1
        ? ""
        : literals(rules.get(0))
            .filter(each -> !each.isAuxiliary())
            .map(Atom::toString)
            .collect(Collectors.joining(","));
  }

  private static Stream<Atom> literals(Rule rule) {
    return Stream.concat(Stream.of(rule.positive()), Stream.of(rule.negative()));
  }

  private static final class Wording {
    @Nullable CountAtom atom;

    @Override
    public String toString() {
      CountAtom count = Objects.requireNonNull(atom);
      return new Threshold.Count(count.least, count.counted()).toString();
    }
  }
}
