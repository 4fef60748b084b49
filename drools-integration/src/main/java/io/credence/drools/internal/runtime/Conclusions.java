package io.credence.drools.internal.runtime;

import io.credence.aproblog.Estimate;
import io.credence.aproblog.Problem;
import io.credence.aproblog.internal.ground.Atom;
import io.credence.aproblog.internal.infer.Engine;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.kie.api.runtime.rule.EntryPoint;
import org.kie.api.runtime.rule.FactHandle;

/**
 * Gathers the engine's results, and writes them into working memory once they are final, so that a
 * value that changes and changes back is never seen to change.
 */
final class Conclusions implements Engine.Listener {
  /** A recomputed mean this near to the old one, relatively, differs by rounding alone. */
  private static final double MEAN_ROUNDING = 1e-12;

  /** The same for a variance, whose sums of gradients cancel and so lose more digits. */
  private static final double VARIANCE_ROUNDING = 1e-10;

  private final EntryPoint memory;
  private final MatchedProgram matches;
  private final ProblemFacts problems;
  private List<Node> listed = new ArrayList<>();
  private List<Node> unsupported = new ArrayList<>();

  Conclusions(EntryPoint memory, MatchedProgram matches) {
    this.memory = memory;
    this.matches = matches;
    this.problems = new ProblemFacts(memory);
  }

  @Override
  public void concluded(Atom atom, Estimate estimate) {
    Node node = Node.of(atom);
    node.pending = estimate;
    review(node);
  }

  @Override
  public void raised(Problem problem) {
    problems.raise(Lineage.classified(problem));
  }

  @Override
  public void healed(Problem problem) {
    problems.heal(Lineage.classified(problem));
  }

  @Override
  public void unsupported(Atom atom) {
    if (!atom.isAuxiliary()) {
      unsupported.add(Node.of(atom));
    }
  }

  /** The nodes that only a loop supports, as found since the last call. */
  List<Node> takeUnsupported() {
    List<Node> taken = unsupported;
    unsupported = new ArrayList<>();
    return taken;
  }

  /** Has {@link #publish} look at this node, even if the engine says nothing about it. */
  void review(Node node) {
    if (!node.listed) {
      node.listed = true;
      listed.add(node);
    }
  }

  /** Drops the problems of an engine that is being replaced. */
  void healAll() {
    problems.healAll();
  }

  /** Deletes, and then inserts and updates. */
  void publish() {
    List<Node> nodes = listed;
    listed = new ArrayList<>();
    for (Node node : nodes) {
      if (!node.atom.isUsed()) {
        matches.forget(node);
        retract(node);
      } else if (node.pending != null && node.pending.mean() == 0) {
        retract(node);
      }
    }
    for (Node node : nodes) {
      Estimate estimate = node.pending;
      if (estimate != null && isNews(node, estimate)) {
        write(node, estimate);
      } else if (node.conclusionOutdated && node.conclusion != null) {
        write(node, FactState.estimateOf(node.conclusion));
      }
      node.pending = null;
      node.listed = false;
      node.conclusionOutdated = false;
    }
    problems.publish();
  }

  private void write(Node node, Estimate estimate) {
    FactState conclusion = node.conclusion == null ? node.twin.blankCopy() : node.conclusion;
    conclusion.estimate = estimate;
    node.conclusion = conclusion;
    FactHandle handle = node.conclusionHandle;
    // A rule may have deleted it. It then comes back with its next change.
    if (handle == null || memory.getObject(handle) == null) {
      node.conclusionHandle = memory.insert(conclusion);
    } else {
      memory.update(handle, conclusion);
    }
  }

  /** The deleted fact keeps its last estimate, for listeners and for rules that accumulate it. */
  private void retract(Node node) {
    FactHandle handle = node.conclusionHandle;
    node.pending = null;
    node.conclusion = null;
    node.conclusionHandle = null;
    if (handle == null) {
      return;
    }
    if (memory.getObject(handle) != null) {
      memory.delete(handle);
    } else if ((Boolean) Reflection.get(handle, "isValid")) {
      deleteOfOldClass(handle);
    }
  }

  /**
   * When a new version redefines a class, Drools still lists its old facts, but cannot find them.
   */
  private void deleteOfOldClass(FactHandle handle) {
    Object stores = Reflection.read(Reflection.get(memory, "getObjectStore"), "concreteStores");
    for (Object store : (Iterable<?>) Objects.requireNonNull(stores)) {
      Reflection.call(Reflection.method(store, "removeHandle", 1), store, handle);
    }
    memory.delete(handle);
  }

  private static boolean isNews(Node node, Estimate next) {
    if (node.conclusion == null) {
      return true;
    }
    Estimate last = FactState.estimateOf(node.conclusion);
    double mean = last.mean();
    double meanSlack = MEAN_ROUNDING * Math.min(mean, 1 - mean) + 4 * Math.ulp(mean);
    double varianceSlack = VARIANCE_ROUNDING * last.variance() + meanSlack * meanSlack;
    return last.method() != next.method()
        || Math.abs(next.mean() - mean) > meanSlack
        || Math.abs(next.variance() - last.variance()) > varianceSlack;
  }
}
