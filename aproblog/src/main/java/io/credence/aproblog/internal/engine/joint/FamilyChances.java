package io.credence.aproblog.internal.engine.joint;

import io.credence.aproblog.internal.engine.joint.StateRules.Cause;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * The chances of a family's values, as its rules take their turns. A <em>state</em> is a set of
 * bits: first one for each member that is known to hold, and then one for each clause that was
 * chosen and still waits for other members.
 */
final class FamilyChances {

  /** A head, and the literals on members that it waits for. */
  private record Waiting(int head, List<Integer> literals) {}

  private final StateRules rules;
  private final MaxProduct budget;
  private final int[] members;
  private final Map<Integer, Integer> places = new HashMap<>();
  private final List<Waiting> clauses = new ArrayList<>();
  private final Map<Waiting, Integer> bits = new HashMap<>();
  private final BitSet mustHold = new BitSet();
  private final BitSet mustFail = new BitSet();
  private final BitSet shown = new BitSet();

  FamilyChances(StateRules rules, int[] members, MaxProduct budget) {
    this.rules = rules;
    this.budget = budget;
    this.members = members;
    for (int i = 0; i < members.length; i++) {
      places.put(members[i], i);
      shown.set(i, !rules.hidden.get(members[i]));
      Boolean seen = rules.observed.get(members[i]);
      if (seen != null) {
        (seen ? mustHold : mustFail).set(i);
      }
    }
  }

  /** The chances after a rule whose literals on other families hold. */
  Map<BitSet, Double> after(Map<BitSet, Double> before, Cause cause) {
    List<Integer> own = new ArrayList<>();
    for (int literal : cause.literals()) {
      Integer place = places.get(literal >> 1);
      if (place != null) {
        own.add(2 * place + (literal & 1));
      }
    }
    Map<BitSet, Double> result = new LinkedHashMap<>();
    for (int outcome = 0; outcome < cause.chances().length; outcome++) {
      double chance = cause.chances()[outcome];
      int bit = outcome < cause.heads().length ? bitOf(cause.heads()[outcome], own) : -1;
      budget.spend((long) MaxProduct.STEPS_PER_ROW * before.size());
      before.forEach(
          (state, weight) -> {
            BitSet next = bit < 0 ? state : with(state, bit);
            if (weight * chance > 0 && !next.intersects(mustFail)) {
              result.merge(next, weight * chance, Double::sum);
            }
          });
    }
    return result;
  }

  private int bitOf(int atom, List<Integer> literals) {
    int head = Objects.requireNonNull(places.get(atom));
    if (literals.isEmpty()) {
      return head;
    }
    return bits.computeIfAbsent(
        new Waiting(head, literals),
        clause -> {
          clauses.add(clause);
          return members.length + clauses.size() - 1;
        });
  }

  private BitSet with(BitSet state, int bit) {
    BitSet next = (BitSet) state.clone();
    next.set(bit);
    derive(next, -1);
    return next;
  }

  /** Fires waiting clauses, and drops the needless. Negation is decided below {@code stratum}. */
  private void derive(BitSet state, int stratum) {
    int bit = state.nextSetBit(members.length);
    while (bit >= 0) {
      budget.spend(1);
      Waiting clause = clauses.get(bit - members.length);
      if (state.get(clause.head) || isRefuted(clause, state)) {
        state.clear(bit);
      } else if (holds(clause, state, stratum)) {
        state.set(clause.head);
        bit = members.length - 1;
      }
      bit = state.nextSetBit(bit + 1);
    }
  }

  private boolean isRefuted(Waiting clause, BitSet state) {
    for (int literal : clause.literals) {
      if (((literal & 1) == 1 ? state : mustFail).get(literal >> 1)) {
        return true;
      }
    }
    return false;
  }

  private boolean holds(Waiting clause, BitSet state, int stratum) {
    for (int literal : clause.literals) {
      if ((literal & 1) == 0 ? !state.get(literal >> 1) : stratumOf(literal >> 1) >= stratum) {
        return false;
      }
    }
    return true;
  }

  private int stratumOf(int member) {
    return rules.strata.familyOf(members[member]);
  }

  /** The chances of the members' values, once every rule has had its turn. */
  Map<BitSet, Double> values(Map<BitSet, Double> states) {
    Map<BitSet, Double> values = new LinkedHashMap<>();
    states.forEach(
        (state, weight) -> {
          BitSet model = (BitSet) state.clone();
          state.stream()
              .filter(bit -> bit >= members.length)
              .map(bit -> stratumOf(clauses.get(bit - members.length).head))
              .sorted()
              .distinct()
              .forEach(stratum -> derive(model, stratum));
          model.and(shown);
          if (!model.intersects(mustFail) && mustHold.stream().allMatch(model::get)) {
            values.merge(model, weight, Double::sum);
          }
        });
    return values;
  }
}
