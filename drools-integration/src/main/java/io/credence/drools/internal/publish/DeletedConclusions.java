package io.credence.drools.internal.publish;

import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.Rule;
import io.credence.drools.internal.program.FactEntry;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;

/**
 * The conclusions that still follow, but that the application has deleted. Each comes back when a
 * match behind it changes, even if its value does not. At once would be too soon: a rule that
 * deletes what it has dealt with would never stop.
 */
final class DeletedConclusions {
  private final Set<FactEntry> deleted = new HashSet<>(0);
  private final Deque<Atom> changed = new ArrayDeque<>(0);

  void add(FactEntry node) {
    deleted.add(node);
  }

  void remove(FactEntry node) {
    if (!deleted.isEmpty()) {
      deleted.remove(node);
    }
  }

  /** Notes that a match which derives or observes the fact has come, changed or gone. */
  void matchChanged(FactEntry node) {
    if (!deleted.isEmpty()) {
      changed.add(node);
    }
  }

  /** Gives those that follow, by any chain of rules, from what has changed since the last call. */
  void takeReturning(Consumer<FactEntry> returning) {
    if (changed.isEmpty()) {
      return;
    }
    Set<Atom> seen = new HashSet<>(changed);
    while (!changed.isEmpty() && !deleted.isEmpty()) {
      Atom atom = changed.remove();
      if (atom instanceof FactEntry node && deleted.remove(node)) {
        returning.accept(node);
      }
      for (Rule rule : atom.rules()) {
        for (Atom head : rule.heads()) {
          if (seen.add(head)) {
            changed.add(head);
          }
        }
      }
    }
    changed.clear();
  }
}
