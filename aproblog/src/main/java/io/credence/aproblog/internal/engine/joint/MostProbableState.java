package io.credence.aproblog.internal.engine.joint;

import io.credence.aproblog.JointState;
import io.credence.aproblog.internal.collect.Ints;
import io.credence.aproblog.internal.collect.Rows;
import io.credence.aproblog.internal.engine.factor.Families;
import io.credence.aproblog.internal.engine.joint.MaxProduct.Entry;
import io.credence.aproblog.internal.engine.joint.StateRules.Cause;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.Observation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The most probable explanation over atoms, not over choices: all the ways to derive the same atoms
 * count together. Each {@link Families family} becomes one variable of a Bayesian network, which
 * {@link MaxProduct} solves.
 *
 * <p>A family with many parents reads them a few at a time. In between stands a variable whose
 * values are the distinct chances so far. It is a function of the parents read, so maximising over
 * it is harmless, and n parents that share a label give it only n + 1 values.
 */
public final class MostProbableState {
  /** Rules are read together while their parents have no more joint values than this. */
  private static final int MOST_JOINT_VALUES = 64;

  /** The budget is for entanglement, so mere size is allowed for beside it. */
  private static final int STEPS_PER_RULE = 1000;

  /** Chances that agree in all but so many of their last bits differ by rounding alone. */
  private static final int ROUNDED_BITS = 10;

  /** Some rules of a family, and the variables that they read. */
  private record Turn(Set<Integer> parents, List<Cause> causes) {}

  private final StateRules rules;
  private final MaxProduct network;

  /** For each family so far, its variable, and the members that hold in each of its values. */
  private final Ints variables = new Ints();

  private final Map<Integer, List<BitSet>> domains = new HashMap<>();
  private final int[] placeInFamily;

  private MostProbableState(StateRules rules, long budget) {
    this.rules = rules;
    network = new MaxProduct(budget + (long) STEPS_PER_RULE * rules.causes.size());
    placeInFamily = new int[rules.size()];
  }

  /**
   * The state of these atoms, of the observed ones, and of all that they depend on.
   *
   * @throws NoStateException if the program has a problem, or the budget does not suffice
   */
  public static JointState<Atom> of(
      List<Atom> roots, Collection<Observation> evidence, long budget) {
    return new MostProbableState(new StateRules(roots, evidence), budget).solve();
  }

  private JointState<Atom> solve() {
    Families families = rules.families;
    Rows causesOf =
        Rows.grouping(
            rules.causes.stream().mapToInt(each -> families.familyOf(each.heads()[0])).toArray(),
            families.size());
    for (int family = 0; family < families.size(); family++) {
      int[] members = families.atomsOf(family);
      IntStream.range(0, members.length).forEach(i -> placeInFamily[members[i]] = i);
      List<Cause> causes = Arrays.stream(causesOf.row(family)).mapToObj(rules.causes::get).toList();
      addFamily(new FamilyChances(rules, members, network), turns(family, causes), family);
    }
    int[] best = network.solve();
    List<Atom> holding = new ArrayList<>();
    List<Atom> failing = new ArrayList<>();
    for (int number = 0; number < rules.atoms.size(); number++) {
      Atom atom = rules.atoms.get(number);
      if (!atom.isAuxiliary() && atom.isDefined()) {
        (holds(number, best[variableOf(number)]) ? holding : failing).add(atom);
      }
    }
    return new JointState<>(holding, failing, network.logShare());
  }

  private int variableOf(int atom) {
    return variables.get(rules.families.familyOf(atom));
  }

  private boolean holds(int atom, int value) {
    return Objects.requireNonNull(domains.get(variableOf(atom)))
        .get(value)
        .get(placeInFamily[atom]);
  }

  private IntStream outsideLiterals(Cause cause, int family) {
    return Arrays.stream(cause.literals())
        .filter(each -> rules.families.familyOf(each >> 1) != family);
  }

  private List<Turn> turns(int family, List<Cause> causes) {
    Map<Set<Integer>, List<Cause>> byParents = new LinkedHashMap<>();
    for (Cause cause : causes) {
      Set<Integer> parents = new TreeSet<>();
      outsideLiterals(cause, family).forEach(literal -> parents.add(variableOf(literal >> 1)));
      parents.removeIf(variable -> network.sizeOf(variable) == 1);
      byParents.computeIfAbsent(parents, key -> new ArrayList<>()).add(cause);
    }
    List<Turn> turns = new ArrayList<>(List.of(new Turn(new TreeSet<>(), new ArrayList<>())));
    byParents.forEach(
        (parents, own) -> {
          Turn last = turns.get(turns.size() - 1);
          Set<Integer> both = new TreeSet<>(parents);
          both.addAll(last.parents);
          double most = Math.max(jointValues(parents), jointValues(last.parents));
          if (jointValues(both) > Math.max(most, turns.size() == 1 ? MOST_JOINT_VALUES : 0)) {
            turns.add(new Turn(new TreeSet<>(parents), own));
          } else {
            last.parents.addAll(parents);
            last.causes.addAll(own);
          }
        });
    return turns;
  }

  private double jointValues(Set<Integer> parents) {
    return parents.stream().mapToDouble(network::sizeOf).reduce(1, (a, b) -> a * b);
  }

  private void addFamily(FamilyChances chances, List<Turn> turns, int family) {
    List<Map<BitSet, Double>> soFar = List.of(Map.of(new BitSet(), 1.0));
    int carrier = network.newVariable(1);
    for (int t = 0; t < turns.size(); t++) {
      int[] parents = turns.get(t).parents.stream().mapToInt(Integer::intValue).toArray();
      Map<Object, Integer> numbers = new HashMap<>();
      List<Map<BitSet, Double>> next = new ArrayList<>();
      List<BitSet> domain = new ArrayList<>();
      List<Entry> entries = new ArrayList<>();
      int[] values = new int[parents.length];
      do {
        List<Cause> firing = firing(turns.get(t).causes, family, parents, values);
        for (int old = 0; old < soFar.size(); old++) {
          Map<BitSet, Double> after = soFar.get(old);
          for (Cause cause : firing) {
            after = chances.after(after, cause);
          }
          if (t == turns.size() - 1) {
            for (Map.Entry<BitSet, Double> each : chances.values(after).entrySet()) {
              int value = number(each.getKey(), each.getKey(), numbers, domain);
              entries.add(entry(values, old, value, each.getValue()));
            }
          } else if (!after.isEmpty()) {
            double total = after.values().stream().mapToDouble(Double::doubleValue).sum();
            Map<BitSet, Double> scaled = new LinkedHashMap<>(after);
            scaled.replaceAll((state, weight) -> weight / total);
            entries.add(entry(values, old, number(rounded(scaled), scaled, numbers, next), total));
          }
        }
      } while (advance(values, parents));
      int[] scope = Arrays.copyOf(parents, parents.length + 2);
      scope[parents.length] = carrier;
      carrier = network.newVariable(numbers.size());
      scope[parents.length + 1] = carrier;
      network.add(scope, entries);
      domains.put(carrier, domain);
      soFar = next;
    }
    variables.add(carrier);
  }

  /** The rules whose literals on other families hold. A parent that is not listed has one value. */
  private List<Cause> firing(List<Cause> causes, int family, int[] parents, int[] values) {
    network.spend(1 + causes.size() / MaxProduct.STEPS_PER_ROW);
    IntPredicate satisfied =
        literal -> {
          int place = Arrays.binarySearch(parents, variableOf(literal >> 1));
          return holds(literal >> 1, place < 0 ? 0 : values[place]) == ((literal & 1) == 0);
        };
    return causes.stream()
        .filter(each -> outsideLiterals(each, family).allMatch(satisfied))
        .toList();
  }

  private boolean advance(int[] values, int[] parents) {
    for (int i = 0; i < values.length; i++) {
      values[i] = (values[i] + 1) % network.sizeOf(parents[i]);
      if (values[i] > 0) {
        return true;
      }
    }
    return false;
  }

  private Entry entry(int[] parents, int old, int value, double weight) {
    network.spend(MaxProduct.STEPS_PER_ROW);
    int[] values = Arrays.copyOf(parents, parents.length + 2);
    values[parents.length] = old;
    values[parents.length + 1] = value;
    return new Entry(values, Math.log(weight), Math.log(weight));
  }

  private static <T> int number(Object key, T item, Map<Object, Integer> numbers, List<T> items) {
    return numbers.computeIfAbsent(
        key,
        absent -> {
          items.add(item);
          return items.size() - 1;
        });
  }

  private static Map<BitSet, Long> rounded(Map<BitSet, Double> chances) {
    Map<BitSet, Long> rounded = new HashMap<>();
    chances.forEach(
        (state, chance) ->
            rounded.put(
                state,
                (Double.doubleToLongBits(chance) + (1 << (ROUNDED_BITS - 1))) >> ROUNDED_BITS));
    return rounded;
  }
}
