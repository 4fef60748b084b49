package io.credence.aproblog.internal.engine.compile.search;

import static io.credence.aproblog.internal.engine.split.Truth.FALSE;
import static io.credence.aproblog.internal.engine.split.Truth.OPEN;
import static io.credence.aproblog.internal.engine.split.Truth.TRUE;

import io.credence.aproblog.internal.collect.DisjointSets;
import io.credence.aproblog.internal.collect.Ints;
import io.credence.aproblog.internal.collect.Rows;
import io.credence.aproblog.internal.engine.circuit.StepBudget;
import io.credence.aproblog.internal.engine.split.Shape.Clauses;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** A shape part of the way through a search: the atoms still open, and the rules still to come. */
final class SearchState {
  /** The value of an atom that no longer matters. */
  private static final byte IGNORED = TRUE | FALSE;

  private final Clauses clauses;
  private final StepBudget work;
  private final byte[] values;
  private int[] rules;

  SearchState(Clauses clauses, int atoms, StepBudget work) {
    this(clauses, work, new byte[atoms], new int[clauses.slots().length]);
    Arrays.setAll(rules, rule -> rule);
  }

  private SearchState(Clauses clauses, StepBudget work, byte[] values, int[] rules) {
    this.clauses = clauses;
    this.work = work;
    this.values = values;
    this.rules = rules;
  }

  int value(int atom) {
    return values[atom];
  }

  /** The situation once the rule has chosen this open head, or none if that is -1. */
  SearchState after(int rule, int head) {
    int at = Arrays.binarySearch(rules, rule);
    int[] rest = Arrays.copyOf(rules, rules.length - 1);
    System.arraycopy(rules, at + 1, rest, at, rest.length - at);
    SearchState next = new SearchState(clauses, work, values.clone(), rest);
    if (head >= 0) {
      next.values[head] = TRUE;
    }
    return next;
  }

  /** Closes every atom that certain rules now derive, and every one that nothing can found. */
  void settle() {
    do {
      while (fireCertainRules()) {
        work.spend(rules.length / 8 + 1);
      }
    } while (closeUnfounded());
  }

  /** The independent parts on which the open ones of these atoms depend. All else is ignored. */
  List<SearchState> parts(int[] goals) {
    int[] partOf = Ints.filled(values.length, -1);
    for (int goal : goals) {
      partOf[goal] = values[goal] == OPEN ? goal : -1;
    }
    int[] headOf = Ints.filled(rules.length, -1);
    for (boolean grew = true; grew; ) {
      grew = false;
      work.spend(rules.length / 8 + 1);
      for (int i = 0; i < rules.length; i++) {
        if (headOf[i] < 0) {
          headOf[i] = tie(rules[i], partOf);
          grew |= headOf[i] >= 0;
        }
      }
    }
    // A head that became relevant after its rule did is still tied to the rule's other heads.
    for (int i = 0; i < rules.length; i++) {
      if (headOf[i] >= 0 && clauses.heads().length(rules[i]) > 1) {
        tie(rules[i], partOf);
      }
    }
    List<SearchState> parts = new ArrayList<>(1);
    for (int goal : goals) {
      if (partOf[goal] == goal) {
        parts.add(part(goal, partOf, headOf));
      }
    }
    return parts;
  }

  /** Equal for situations that have the same future. */
  BitSet key() {
    BitSet key = new BitSet(values.length + clauses.slots().length);
    for (int atom = 0; atom < values.length; atom++) {
      if (values[atom] == OPEN) {
        key.set(atom);
      }
    }
    for (int rule : rules) {
      key.set(values.length + rule);
    }
    return key;
  }

  /**
   * The rules whose bodies hold and whose heads are nearest to firing another rule. Those that were
   * waiting before stay in front, so that one atom's consequences are finished before the next's.
   */
  int[] choices(int[] waiting, int[] goals) {
    int[] lacking = Ints.filled(values.length, Integer.MAX_VALUE);
    for (int goal : goals) {
      lacking[goal] = 1;
    }
    Rows bodies = clauses.bodies();
    Ints enabled = new Ints();
    for (int rule : rules) {
      int open = openLiterals(rule);
      for (int k = bodies.start(rule); k < bodies.end(rule); k++) {
        lacking[bodies.at(k) >> 1] = Math.min(lacking[bodies.at(k) >> 1], open);
      }
      if (open == 0) {
        enabled.add(rule);
      }
    }
    BitSet best = new BitSet();
    int least = Integer.MAX_VALUE;
    for (int i = 0; i < enabled.size(); i++) {
      for (int head : clauses.heads().row(enabled.get(i))) {
        if (head >= 0 && values[head] == OPEN && lacking[head] <= least) {
          if (lacking[head] < least) {
            best.clear();
          }
          least = lacking[head];
          best.set(enabled.get(i));
        }
      }
    }
    Ints ordered = new Ints(best.cardinality());
    for (int rule : waiting) {
      if (best.get(rule)) {
        best.clear(rule);
        ordered.add(rule);
      }
    }
    for (int rule = best.nextSetBit(0); rule >= 0; rule = best.nextSetBit(rule + 1)) {
      ordered.add(rule);
    }
    return ordered.toArray();
  }

  /** How many literals of the body are open; -1 if one of them has failed. */
  private int openLiterals(int rule) {
    Rows bodies = clauses.bodies();
    int open = 0;
    for (int k = bodies.start(rule); k < bodies.end(rule); k++) {
      int value = values[bodies.at(k) >> 1];
      if (value == ((bodies.at(k) & 1) == 0 ? FALSE : TRUE)) {
        return -1;
      }
      open += value == OPEN ? 1 : 0;
    }
    return open;
  }

  /** Also drops the rules that can no longer do anything. Says whether any atom became true. */
  private boolean fireCertainRules() {
    Rows heads = clauses.heads();
    boolean fired = false;
    int kept = 0;
    for (int rule : rules) {
      int head = -1;
      for (int k = heads.start(rule); k < heads.end(rule) && head < 0; k++) {
        head = heads.at(k) >= 0 && values[heads.at(k)] == OPEN ? heads.at(k) : -1;
      }
      int open = head < 0 ? -1 : openLiterals(rule);
      if (open == 0 && clauses.slots()[rule] < 0) {
        values[head] = TRUE;
        fired = true;
      } else if (open >= 0) {
        rules[kept++] = rule;
      }
    }
    rules = kept == rules.length ? rules : Arrays.copyOf(rules, kept);
    return fired;
  }

  private boolean closeUnfounded() {
    Rows bodies = clauses.bodies();
    boolean[] possible = new boolean[values.length];
    int[] pending = rules.clone();
    for (int count = pending.length, before = -1; count != before; ) {
      work.spend(count / 4 + values.length / 32 + 1);
      before = count;
      count = 0;
      for (int i = 0; i < before; i++) {
        int rule = pending[i];
        boolean may = true;
        for (int k = bodies.start(rule); k < bodies.end(rule) && may; k++) {
          may =
              (bodies.at(k) & 1) == 1
                  || values[bodies.at(k) >> 1] != OPEN
                  || possible[bodies.at(k) >> 1];
        }
        if (!may) {
          pending[count++] = rule;
        }
        for (int k = clauses.heads().start(rule); may && k < clauses.heads().end(rule); k++) {
          if (clauses.heads().at(k) >= 0) {
            possible[clauses.heads().at(k)] = true;
          }
        }
      }
    }
    boolean closed = false;
    for (int atom = 0; atom < values.length; atom++) {
      if (values[atom] == OPEN && !possible[atom]) {
        values[atom] = FALSE;
        closed = true;
      }
    }
    return closed;
  }

  /** If a head is in a part, joins the rule's atoms to that part and gives the head; else -1. */
  private int tie(int rule, int[] partOf) {
    int first = -1;
    for (int k = clauses.heads().start(rule); k < clauses.heads().end(rule); k++) {
      int head = clauses.heads().at(k);
      if (head >= 0 && partOf[head] >= 0) {
        first = first < 0 ? head : first;
        partOf[DisjointSets.find(partOf, head)] = DisjointSets.find(partOf, first);
      }
    }
    for (int k = clauses.bodies().start(rule); first >= 0 && k < clauses.bodies().end(rule); k++) {
      int atom = clauses.bodies().at(k) >> 1;
      if (values[atom] == OPEN) {
        partOf[partOf[atom] < 0 ? atom : DisjointSets.find(partOf, atom)] =
            DisjointSets.find(partOf, first);
      }
    }
    return first;
  }

  private SearchState part(int root, int[] partOf, int[] headOf) {
    work.spend(rules.length / 4 + values.length / 8 + 8);
    byte[] own = values.clone();
    for (int atom = 0; atom < own.length; atom++) {
      if (own[atom] == OPEN && (partOf[atom] < 0 || DisjointSets.find(partOf, atom) != root)) {
        own[atom] = IGNORED;
      }
    }
    Ints kept = new Ints(rules.length);
    for (int i = 0; i < rules.length; i++) {
      if (headOf[i] >= 0 && own[headOf[i]] == OPEN) {
        kept.add(rules[i]);
      }
    }
    return new SearchState(clauses, work, own, kept.toArray());
  }
}
