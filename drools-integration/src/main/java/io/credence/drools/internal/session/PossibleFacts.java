package io.credence.drools.internal.session;

import io.credence.drools.internal.program.Chore;
import io.credence.drools.internal.program.FactEntry;
import io.credence.drools.internal.program.MatchedProgram;
import io.credence.drools.internal.program.RecursionGuard;
import io.credence.drools.internal.publish.Conclusions;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * Gives a twin to each fact that some match derives, and takes it from the others.
 *
 * <p>No twin comes while others are going. On a loop of rules, a fact that came just as its cause
 * went would derive that cause again and go itself, and the two would take turns for ever.
 */
final class PossibleFacts {
  private final MatchedProgram matches;
  private final Twins twins;
  private final Conclusions conclusions;

  /** The facts that became possible while twins were going, or that a recursion must wait for. */
  private final Set<FactEntry> waiting = new LinkedHashSet<>(0);

  private int steps;

  PossibleFacts(MatchedProgram matches, Twins twins, Conclusions conclusions) {
    this.matches = matches;
    this.twins = twins;
    this.conclusions = conclusions;
  }

  /** Takes one step after the latest matches; false if the rules see nothing new. */
  boolean follow() {
    List<FactEntry> touched = matches.takeTouched();
    boolean losses = matches.takeLosses();
    boolean gone = false;
    boolean changed = false;
    int done = 0;
    try {
      for (; done < touched.size(); done++) {
        FactEntry node = touched.get(done);
        node.done(Chore.OFFER_TWIN);
        conclusions.matchChanged(node);
        matches.objects.reconcile(node);
        boolean possible = isPossible(node);
        if (!possible) {
          gone |= twins.withdraw(node);
        } else if (node.twinHandle == null && (losses || RecursionGuard.isPaced(node))) {
          waiting.add(node);
        } else {
          changed |= twins.offer(node);
        }
        node.done(Chore.REFRESH_TWIN);
        if (!possible || node.needs(Chore.REFRESH_CONCLUSION)) {
          conclusions.review(node);
        }
      }
    } finally {
      matches.putBack(touched.subList(done, touched.size()));
    }
    if (!gone && !waiting.isEmpty()) {
      offerWaiting();
      return true;
    }
    return gone || changed || matches.hasTouched();
  }

  private void offerWaiting() {
    steps++;
    for (FactEntry node : List.copyOf(waiting)) {
      if (isPossible(node) && node.twinHandle == null && !matches.stopsRecursionAt(node)) {
        if (!RecursionGuard.admit(node, steps)) {
          continue;
        }
        twins.offer(node);
      }
      waiting.remove(node);
    }
  }

  private static boolean isPossible(FactEntry node) {
    return node.isDefined() && !node.isCutOff();
  }
}
