package io.credence.aproblog.internal.engine.tree;

import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.CountAtom;
import io.credence.aproblog.spi.ground.Origin;
import io.credence.aproblog.spi.ground.Rule;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the present rules and evidence of some atoms as new families, and changes no tree. A family
 * that has the atoms and the states of an old one takes over its variable.
 */
final class FamilyReader {
  /**
   * A loop of so few atoms has few states, and one of up to 8 that is dense is best as one table.
   */
  private static final int SMALL_LOOP = 4;

  private static final int LARGEST_DENSE_LOOP = 8;

  /** Each change to a loop reads all of it again. One that is larger is most of its region. */
  private static final int LARGEST_LOOP = 1024;

  /** A loop of up to so many atoms may have {@link Variable#wide} tables. */
  private static final int LARGEST_WIDE_LOOP = 64;

  /** The atoms of a family to be, and their rules. */
  record Draft(List<Atom> atoms, List<Rule> rules, boolean cyclic) {}

  /** The new families, each after its parents. */
  final List<Family> families = new ArrayList<>();

  final List<Summation> summations = new ArrayList<>();

  final List<Appendix> appendices = new ArrayList<>();
  List<Atom> postponed = List.of();

  private final FamilyGraph old;
  private final FactorWriter writer;
  private final Agenda agenda;
  private final Map<Atom, Belief> fresh = new HashMap<>();
  private final CauseReader causes = new CauseReader(this::beliefOf);

  FamilyReader(FamilyGraph old, FactorWriter writer, Agenda agenda) {
    this.old = old;
    this.writer = writer;
    this.agenda = agenda;
  }

  /**
   * Reads those atoms that are not settled. They must take in all of any loop or choice that they
   * are in, and all else that they read must have an old family.
   *
   * @return the atoms of old summations that they read and cannot join. If there are any, nothing
   *     is read.
   */
  Set<Atom> read(Collection<Atom> atoms) {
    List<Draft> drafts = Drafts.of(atoms);
    Detachment detachment = new Detachment(drafts, old);
    if (!detachment.inTheWay.isEmpty()) {
      return detachment.inTheWay;
    }
    postponed = detachment.postponed;
    for (int i = 0; i < drafts.size(); i++) {
      if (!detachment.isApart(i)) {
        add(familyOf(drafts.get(i), null));
      }
    }
    for (Detachment.Group group : detachment.groups) {
      Summation summation = group.kept == null ? begin(group) : group.kept;
      // Those that read nearby atoms are computed in a row, while the store has what they share.
      group.appendices.sort(Comparator.comparing(this::lineageOf, Arrays::compare));
      group.appendices.forEach(own -> append(own, summation));
    }
    return Set.of();
  }

  /** Reads one rule of a gate, and gives it to the gate. */
  Summation.Term readTerm(Summation.Gate gate, Rule rule) {
    Drafts.check(rule);
    List<Family.Edge> edges = new ArrayList<>(1);
    addEdges(rule, Set.of(), edges, new ArrayList<>());
    Summation.Term term = new Summation.Term(gate, List.copyOf(edges));
    term.supported = causes.isSupported(rule, Set.of(), Set.of());
    Cause cause = causes.of(rule, Map.of(), gate.quota, null);
    if (cause != null) {
      term.sure = cause.unknown() == null && cause.body().isEmpty();
      if (cause.body().stream().map(Cause.Condition::variable).distinct().count() > 1) {
        FactorWriter.Sheet sheet = writer.begin(List.of());
        cause =
            Cause.certain(
                List.of(Cause.Condition.isTrue(sheet.step(1, List.of(cause)))), rule.origin());
        term.steps = new Family(List.of(), sheet.factors);
        families.add(term.steps);
      }
      term.factor = writer.begin(List.of()).alone(cause);
    }
    gate.put(rule, term);
    return term;
  }

  private void add(Family family) {
    families.add(family);
    for (Belief belief : family.beliefs) {
      for (Atom atom : belief.atoms) {
        fresh.put(atom, belief);
      }
    }
  }

  private Summation begin(Detachment.Group group) {
    Draft first = group.core.get(0);
    Origin origin = first.rules.get(first.rules.size() - 1).origin();
    Summation summation = new Summation(group, origin, writer, agenda);
    for (Summation.Gate gate : summation.gates) {
      if (!group.gates.contains(gate.atom)) {
        Summation.Term term = new Summation.Term(gate, List.of());
        Cause cause = causes.where(gate.atom, true, origin, null);
        term.factor = cause == null ? null : writer.begin(List.of()).alone(cause);
        gate.put(null, term);
      }
    }
    summations.add(summation);
    families.add(summation.families.get(0));
    Map<Atom, Cause.Condition> counted = countedIn(summation);
    for (Draft draft : group.core) {
      Family family =
          group.gates.contains(draft.atoms.get(0))
              ? gateOf(draft, summation)
              : familyOf(draft, counted);
      family.summation = summation;
      summation.families.add(family);
      add(family);
    }
    return summation;
  }

  private static Map<Atom, Cause.Condition> countedIn(Summation summation) {
    Map<Atom, Cause.Condition> counted = new HashMap<>();
    for (Summation.Gate gate : summation.gates) {
      counted.put(
          gate.atom, new Cause.Condition(summation.result.variable(), 1L << gate.number, true));
    }
    return counted;
  }

  private long[] lineageOf(Detachment.Readers readers) {
    return readers.read().stream()
        .findFirst()
        .map(atom -> beliefOf(atom).factor.variable().lineage())
        .orElse(new long[0]);
  }

  private void append(Detachment.Readers readers, Summation summation) {
    Appendix appendix = new Appendix(summation);
    appendices.add(appendix);
    Map<Atom, Cause.Condition> copied =
        readers.read().isEmpty() ? Map.of() : copy(List.copyOf(readers.read()), appendix);
    for (Draft draft : readers.drafts()) {
      Family family = familyOf(draft, copied);
      appendix.add(family);
      add(family);
    }
  }

  /** Gathers these atoms in one variable of the trees, and gives the appendix a copy of that. */
  private Map<Atom, Cause.Condition> copy(List<Atom> atoms, Appendix appendix) {
    Summation summation = appendix.summation;
    List<Cause> gathered = new ArrayList<>();
    for (int i = 0; i < atoms.size(); i++) {
      Cause cause = causes.where(atoms.get(i), true, summation.origin, null);
      if (cause != null) {
        gathered.add(new Cause(cause.body(), 0, new long[] {1L << i}, null, summation.origin));
      }
    }
    FactorWriter.Sheet sheet = writer.begin(List.of());
    Variable original = sheet.step(atoms.size(), gathered);
    Variable copy = writer.newVariable(original.states);
    Factor factor =
        new Factor(
            List.of(summation.result.variable(), copy),
            summation.counters.zero(),
            summation.origin);
    Summation.Term term = new Summation.Term(summation.gates.get(0), List.of());
    term.copy = new Copies.Copy(original, factor);
    term.steps = new Family(List.of(), sheet.factors);
    families.add(term.steps);
    appendix.term = term;
    appendix.add(new Family(List.of(), List.of(factor)));
    families.add(factor.family());
    Map<Atom, Cause.Condition> copied = new HashMap<>();
    atoms.forEach(atom -> copied.put(atom, new Cause.Condition(copy, 1L << copied.size(), true)));
    return copied;
  }

  private Family gateOf(Draft draft, Summation summation) {
    Summation.Gate gate = Objects.requireNonNull(summation.gateOf(draft.atoms.get(0)));
    draft.rules.forEach(rule -> readTerm(gate, rule));
    FactorWriter.Sheet sheet = writer.begin(List.of());
    Cause.Condition reached =
        new Cause.Condition(summation.result.variable(), 1L << gate.number, !gate.quota.failing());
    Belief belief =
        new Belief(
            draft.atoms, sheet.settle(draft.atoms, List.of(Cause.certain(List.of(reached), null))));
    belief.supported = gate.isSupported() ? 1 : 0;
    belief.derived = gate.derived();
    Family family = new Family(draft.atoms, sheet.factors);
    family.beliefs = List.of(belief);
    family.gate = gate;
    gate.family = family;
    return family;
  }

  private Family familyOf(Draft draft, @Nullable Map<Atom, Cause.Condition> apart) {
    Set<Atom> own = Set.of(draft.atoms.toArray(new Atom[0]));
    List<Family.Edge> edges = new ArrayList<>();
    List<Atom> alsoRead = new ArrayList<>();
    boolean choices = false;
    for (Rule rule : draft.rules) {
      if (draft.cyclic && Arrays.stream(rule.negative()).anyMatch(own::contains)) {
        throw new Unsuited(rule.origin());
      }
      addEdges(rule, own, edges, alsoRead);
      choices |= rule.heads().length > 1;
    }
    Family family = null;
    if (!draft.cyclic || own.size() <= SMALL_LOOP || choices || isDense(draft)) {
      try {
        family = asOneTable(draft, apart);
      } catch (Unsuited tooLarge) {
        if (!draft.cyclic) {
          throw tooLarge;
        }
      }
    }
    family = family == null ? unrolled(draft, apart) : family;
    if (draft.cyclic && own.size() > SMALL_LOOP && own.size() <= LARGEST_WIDE_LOOP) {
      family.factors.forEach(factor -> factor.variable().wide = true);
    }
    family.setEdges(edges);
    family.alsoRead = List.copyOf(alsoRead);
    causes.judge(draft, own, family.beliefs);
    return family;
  }

  /** Whether its atoms have more than the two neighbours that they have on a ring. */
  private static boolean isDense(Draft draft) {
    Set<Atom> own = Set.copyOf(draft.atoms);
    long links =
        draft.rules.stream()
            .flatMap(rule -> Arrays.stream(rule.positive()))
            .filter(own::contains)
            .count();
    return own.size() <= LARGEST_DENSE_LOOP && links > 2L * own.size();
  }

  private Family asOneTable(Draft draft, @Nullable Map<Atom, Cause.Condition> apart) {
    if (draft.atoms.size() >= Long.SIZE) {
      throw new Unsuited(draft.rules.get(0).origin());
    }
    List<Atom> atoms = draft.atoms;
    List<Factor> before = List.of();
    Belief former = old.beliefOf(atoms.get(0));
    if (former != null
        && apart == null
        && former.family().summation == null
        && former.family().beliefs.size() == 1
        && former.atoms.size() == atoms.size()
        && former.atoms.containsAll(atoms)) {
      atoms = former.atoms;
      before = former.family().factors;
    }
    Map<Atom, Integer> numbers = numbered(atoms);
    FactorWriter.Sheet sheet = writer.begin(before);
    Quota quota = Quota.of(atoms.get(0));
    List<Cause> own = new ArrayList<>(draft.rules.size());
    for (Rule rule : draft.rules) {
      Optional.ofNullable(causes.of(rule, numbers, quota, apart)).ifPresent(own::add);
    }
    if (atoms.get(0) instanceof CountAtom) {
      Cause.Condition enough =
          new Cause.Condition(
              sheet.count(quota.least(), List.copyOf(own)), Conditional.ENOUGH, !quota.failing());
      own.clear();
      own.add(Cause.certain(List.of(enough), null));
    }
    Belief belief = new Belief(atoms, sheet.settle(atoms, own));
    Family family = new Family(atoms, sheet.factors);
    family.beliefs = List.of(belief);
    return family;
  }

  private Family unrolled(Draft draft, @Nullable Map<Atom, Cause.Condition> apart) {
    Map<Atom, Integer> numbers = numbered(draft.atoms);
    Origin origin =
        draft.rules.stream()
            .filter(rule -> Arrays.stream(rule.positive()).anyMatch(numbers::containsKey))
            .map(Rule::origin)
            .findFirst()
            .orElse(null);
    if (numbers.size() > LARGEST_LOOP) {
      throw new Unsuited(origin);
    }
    FactorWriter.Sheet sheet = writer.begin(List.of());
    LoopUnrolling loop = new LoopUnrolling(numbers.size(), sheet, origin);
    for (Rule rule : draft.rules) {
      List<Cause.Condition> outside = causes.conditionsOf(rule, numbers.keySet(), apart);
      if (outside != null) {
        long[] heads = new long[rule.heads().length];
        Arrays.setAll(heads, i -> 1L << i);
        Cause cause = new Cause(outside, 0, heads, rule.unknown(), rule.origin());
        Variable choice = heads.length == 1 ? null : sheet.step(heads.length, List.of(cause));
        List<Integer> body =
            Arrays.stream(rule.positive()).map(numbers::get).filter(Objects::nonNull).toList();
        for (int i = 0; i < heads.length; i++) {
          Integer head = numbers.get(rule.heads()[i]);
          if (head != null) {
            loop.add(
                head,
                body,
                choice == null
                    ? cause
                    : Cause.certain(List.of(new Cause.Condition(choice, 1L << i, true)), origin));
          }
        }
      }
    }
    Factor[] settled = loop.settle(draft.atoms);
    Family family = new Family(draft.atoms, sheet.factors);
    family.beliefs =
        IntStream.range(0, settled.length)
            .mapToObj(i -> new Belief(List.of(draft.atoms.get(i)), settled[i]))
            .toList();
    return family;
  }

  private static Map<Atom, Integer> numbered(List<Atom> atoms) {
    if (atoms.size() == 1) {
      return Map.of(atoms.get(0), 0);
    }
    Map<Atom, Integer> numbers = new HashMap<>();
    atoms.forEach(atom -> numbers.put(atom, numbers.size()));
    return numbers;
  }

  private Belief beliefOf(Atom atom) {
    Belief belief = fresh.get(atom);
    return Objects.requireNonNull(belief == null ? old.beliefOf(atom) : belief);
  }

  private static void addEdges(
      Rule rule, Set<Atom> own, List<Family.Edge> edges, List<Atom> alsoRead) {
    for (Atom atom : LiveRules.readBy(rule)) {
      if (!own.contains(atom) && (LiveRules.isObserved(atom) || rule.negatesWhatIsTrue())) {
        alsoRead.add(atom);
      } else if (!own.contains(atom)) {
        edges.add(new Family.Edge(atom, rule));
      }
    }
  }
}
