package io.credence.aproblog.internal.engine.tree;

import io.credence.aproblog.internal.engine.message.Counters;
import io.credence.aproblog.internal.engine.message.Recipe;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.CountAtom;
import io.credence.aproblog.spi.ground.Origin;
import io.credence.aproblog.spi.ground.Rule;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What some families that only read others need of the trees: the joint chance that each of a few
 * counts reaches its limit. An {@code exists} is a count up to 1, and so is an atom that is simply
 * read. The readers have a small tree of their own, which begins with that chance, so they never
 * change how the others are computed.
 *
 * <p>Each <i>term</i> of a count hangs on the clique of the variable that it reads. The counts are
 * added up along the least subtree that holds those cliques, by a {@link PartialSum} at each node.
 */
final class Summation {
  /** A table of counts with so many states takes 35 MB with 4,096 draws. */
  static final int MOST_STATES = 1024;

  private static final int USUAL_DRAWS = 4096;

  /** With fewer, a weight takes little less time or memory. */
  private static final int FEW_DRAWS = 512;

  /** A pinned sum then takes about 10 kB for each kind of term, whatever its states. */
  private static final int KINDS_TO_PIN_PER_STATE = 4;

  /** One thing that is counted; or a variable that is copied, which counts for nothing. */
  static final class Term {
    final Gate gate;
    final List<Family.Edge> edges;

    /** The factors that lead to its variable, if it reads several. */
    @Nullable Family steps;

    /** Its chance given at most one variable; null if it cannot hold. */
    @Nullable Factor factor;

    Copies.@Nullable Copy copy;

    /** Whether it would hold if every negation and choice did. */
    boolean supported;

    /** Whether it holds, whatever is chosen. */
    boolean sure;

    /** Whether a forest has taken it in, and not yet let it go. */
    boolean admitted;

    List<Part> parts = List.of();
    @Nullable Recipe table;
    @Nullable PartialSum home;

    Term(Gate gate, List<Family.Edge> edges) {
      this.gate = gate;
      this.edges = edges;
    }

    List<Variable> scope() {
      List<Variable> scope = Objects.requireNonNull(factor).scope;
      return scope.subList(0, scope.size() - 1);
    }
  }

  /** One count: an atom whose rules are its terms, or an atom of the trees as its only term. */
  static final class Gate {
    final Summation summation;
    final Atom atom;
    final Quota quota;
    final int number;
    final Map<@Nullable Rule, Term> terms = new LinkedHashMap<>();

    /** Null if the atom is one of the trees'. */
    @Nullable Family family;

    private int supported;
    private int sure;
    private int possible;
    private int withoutCase;
    private final Map<Part, Integer> parts = new LinkedHashMap<>();

    Gate(Summation summation, Atom atom, Quota quota, int number) {
      this.summation = summation;
      this.atom = atom;
      this.quota = quota;
      this.number = number;
    }

    Family family() {
      return Objects.requireNonNull(family);
    }

    @Nullable Term termOf(Rule rule) {
      return terms.get(rule);
    }

    void put(@Nullable Rule rule, Term term) {
      terms.put(rule, term);
      supported += term.supported ? 1 : 0;
      sure += term.sure ? 1 : 0;
      possible += term.factor == null ? 0 : 1;
    }

    @Nullable Term remove(Rule rule) {
      Term term = terms.remove(rule);
      if (term != null) {
        supported -= term.supported ? 1 : 0;
        sure -= term.sure ? 1 : 0;
        possible -= term.factor == null ? 0 : 1;
        weigh(term, List.of());
      }
      return term;
    }

    boolean isSupported() {
      return supported >= (atom instanceof CountAtom count ? count.least() : 1);
    }

    /** Its atom's value, if that follows without any choice. */
    Belief.Seen derived() {
      boolean reached = sure >= quota.least();
      if (!reached && possible >= quota.least()) {
        return Belief.Seen.NOTHING;
      }
      return reached != quota.failing() ? new Belief.Seen(1, 0) : new Belief.Seen(0, 1);
    }

    /** Sets the case of one term. */
    @SuppressWarnings("ReferenceEquality")
    void weigh(Term term, List<Part> own) {
      withoutCase +=
          (own == LiveCases.TOO_MANY ? 1 : 0) - (term.parts == LiveCases.TOO_MANY ? 1 : 0);
      own.forEach(part -> parts.merge(part, 1, Integer::sum));
      term.parts.forEach(
          part -> parts.computeIfPresent(part, (same, count) -> count == 1 ? null : count - 1));
      term.parts = own;
    }

    /** The union of its terms' cases. */
    List<Part> parts() {
      return withoutCase > 0 ? LiveCases.TOO_MANY : LiveCases.caseOf(parts.keySet());
    }
  }

  final List<Gate> gates = new ArrayList<>();

  /** The readers that are in no appendix, after the family that holds {@link #result}. */
  final List<Family> families = new ArrayList<>();

  final Set<Appendix> appendices = new LinkedHashSet<>();
  final Copies copies = new Copies(this);

  /** The factor whose variable has a bit for each count that reaches its limit. */
  final Factor result;

  final Counters counters;

  /** Stands for the readings of the counters in a table. */
  final Variable reading;

  final Origin origin;
  final Map<Node, PartialSum> sums = new HashMap<>();

  /** The sums whose tables may have changed. */
  Set<PartialSum> changed = new LinkedHashSet<>();

  /** The terms that hang on no clique, and the sums whose parents have left the tree. */
  Set<Term> unplaced = new LinkedHashSet<>();

  Set<PartialSum> orphans = new LinkedHashSet<>();

  /** The counts of each tree, and the terms that read none. They are independent. */
  final ProductTree total;

  /** How many times more states a table may have, because it has fewer draws. */
  int room = 1;

  private final Map<JunctionTree, PartialSum> tops = new HashMap<>();
  private final Agenda agenda;

  Summation(Detachment.Group group, Origin origin, FactorWriter writer, Agenda agenda) {
    this.origin = origin;
    this.agenda = agenda;
    group.counts.forEach((atom, quota) -> gates.add(new Gate(this, atom, quota, gates.size())));
    counters =
        new Counters(
            gates.stream().mapToInt(gate -> gate.quota.least()).toArray(), group.needsEither());
    reading = writer.newVariable(new long[counters.readings()]);
    long[] states = new long[1 << gates.size()];
    Arrays.setAll(states, state -> state);
    result = new Factor(List.of(writer.newVariable(states)), counters.zero(), origin);
    families.add(new Family(List.of(), List.of(result)));
    families.get(0).summation = this;
    total = newSum(1);
    total.add(counters.zero());
  }

  /** An empty sum of counts that are given so many joint states. */
  ProductTree newSum(int states) {
    return new ProductTree(
        (one, other) -> counters.sum(states, one, other),
        Math.max(2, KINDS_TO_PIN_PER_STATE * states * counters.readings() / room));
  }

  @Nullable Gate gateOf(Atom atom) {
    return gates.stream().filter(gate -> gate.atom == atom).findFirst().orElse(null);
  }

  /** The trees that its terms hang on. */
  Set<JunctionTree> trees() {
    return tops.keySet();
  }

  void add(Term term) {
    if (term.factor != null) {
      term.table = counters.counting(term.gate.number, term.factor.table);
    }
    if (term.factor != null || term.copy != null) {
      unplaced.add(term);
    }
    agenda.summations.add(this);
  }

  void remove(Term term) {
    Recipe table = term.table;
    if (!unplaced.remove(term)) {
      if (term.home != null) {
        term.home.remove(term);
      } else if (table != null) {
        total.remove(table);
      }
    }
    copies.remove(term);
    term.home = null;
    term.table = null;
    agenda.summations.add(this);
  }

  void change(PartialSum sum) {
    changed.add(sum);
    agenda.summations.add(this);
  }

  /** Notes that a sum has nothing left in it, or that its clique has left the tree. */
  void forget(PartialSum sum) {
    sums.remove(sum.node);
    copies.forget(sum);
    changed.remove(sum);
    orphans.remove(sum);
    tops.remove(sum.tree, sum);
    agenda.summations.add(this);
  }

  /** Stops watching the trees. */
  void dissolve() {
    sums.values().forEach(sum -> sum.node.unwatch(sum));
    gates.stream().filter(gate -> gate.family != null).forEach(gate -> gate.atom.watch(false));
    agenda.summations.remove(this);
  }

  /** Hangs the terms on the trees as they are now, whose tables have so many draws. */
  void place(int draws) {
    room = Math.max(1, USUAL_DRAWS / Math.max(FEW_DRAWS, draws));
    for (Term term : unplaced) {
      term.home = null;
      List<Variable> read = term.copy == null ? term.scope() : List.of(term.copy.original());
      if (read.isEmpty()) {
        total.add(Objects.requireNonNull(term.table));
      } else {
        Clique clique = read.get(0).home();
        if (!sums.containsKey(clique)) {
          orphans.add(sumAt(clique, clique.tree));
        }
        sumAt(clique, clique.tree).add(term);
      }
      if (term.copy != null) {
        copies.add(term);
      }
    }
    unplaced = new LinkedHashSet<>();
    orphans.forEach(this::link);
    orphans = new LinkedHashSet<>();
  }

  /**
   * Names the tables that have changed, once the trees' messages are final. They are computed when
   * a conclusion needs them.
   */
  void refresh() {
    Queue<PartialSum> deepest =
        new PriorityQueue<>(
            Comparator.comparing((PartialSum sum) -> sum.node, Node.HIGHEST_FIRST.reversed()));
    deepest.addAll(changed);
    while (!deepest.isEmpty()) {
      PartialSum sum = deepest.remove();
      if (sum.send() && sum.parent != null && changed.add(sum.parent)) {
        deepest.add(sum.parent);
      }
    }
    changed = new LinkedHashSet<>();
    Recipe table = counters.reached(total.product());
    if (!table.name().equals(result.table.name())) {
      table.pin();
      result.table = table;
      result.home().tree.touch(result.home());
      copies.moved = true;
    }
    copies.refresh();
  }

  /** Goes up from a sum, and from the top of its tree's sums, until they meet. */
  private void link(PartialSum start) {
    PartialSum sum = start;
    PartialSum top = tops.getOrDefault(start.tree, start);
    while (sum != top && sum.parent == null) {
      boolean raisesTop = top.node.level > sum.node.level;
      PartialSum lower = raisesTop ? top : sum;
      Node above = Objects.requireNonNull(lower.node.parent());
      boolean known = sums.containsKey(above);
      lower.hangOn(sumAt(above, start.tree));
      if (raisesTop) {
        while (top.parent != null) {
          top = top.parent;
        }
      } else if (!known) {
        sum = sumAt(above, start.tree);
      }
    }
    if (tops.put(start.tree, top) != top) {
      change(top);
    }
  }

  private PartialSum sumAt(Node node, JunctionTree tree) {
    return sums.computeIfAbsent(node, key -> new PartialSum(this, node, tree));
  }
}
