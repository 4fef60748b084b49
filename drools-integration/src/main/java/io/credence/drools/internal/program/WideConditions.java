package io.credence.drools.internal.program;

import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.CountAtom;
import io.credence.aproblog.spi.ground.GroundProgram;
import io.credence.aproblog.spi.ground.Rule;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The wide conditions of a session. Each has its rules in the program while some rule reads it. */
final class WideConditions {
  /** With fewer open ways, writing all of them again costs about as much as following them. */
  static final int FEWEST_WAYS = 12;

  private final GroundProgram program;
  private final Map<WideCondition.Key, WideCondition> byKey = new HashMap<>();
  private final Map<Atom, WideCondition> byAtom = new HashMap<>();

  /** Those that were asked for or have lost a reader. One comes before those nested in it. */
  private final Deque<WideCondition> unsettled = new ArrayDeque<>();

  WideConditions(GroundProgram program) {
    this.program = program;
  }

  /** The condition as its ways are now. The program follows at the next {@link #settle}. */
  WideCondition get(WideCondition.Key key, Function<Object, @Nullable ConditionLiterals> bodies) {
    WideCondition condition = byKey.computeIfAbsent(key, WideCondition::new);
    byAtom.put(condition.atom, condition);
    condition.refresh(bodies);
    unsettled.push(condition);
    return condition;
  }

  void setLeast(CountAtom atom, int least) {
    program.setLeast(atom, least);
  }

  /** Notes that a rule has left the program. */
  void removed(Rule rule) {
    if (!byAtom.isEmpty()) {
      for (Atom[] side : List.of(rule.positive(), rule.negative())) {
        for (Atom atom : side) {
          WideCondition condition = byAtom.get(atom);
          if (condition != null) {
            unsettled.add(condition);
          }
        }
      }
    }
  }

  /** Call this when a match's own rules have been added or removed. */
  void settle() {
    if (unsettled.isEmpty()) {
      return;
    }
    for (WideCondition condition : new ArrayList<>(unsettled)) {
      if (condition.installed || condition.atom.readerCount() > 0) {
        condition.installed = true;
        flush(condition);
      }
    }
    while (!unsettled.isEmpty()) {
      WideCondition condition = unsettled.pop();
      if (condition.atom.readerCount() == 0 && byAtom.remove(condition.atom) != null) {
        byKey.remove(condition.key);
        condition.close();
        if (condition.installed) {
          flush(condition);
        }
      }
    }
  }

  private void flush(WideCondition condition) {
    condition.coming.forEach(program::add);
    condition.coming.clear();
    for (Rule rule : condition.going) {
      program.remove(rule);
      removed(rule);
    }
    condition.going.clear();
  }
}
