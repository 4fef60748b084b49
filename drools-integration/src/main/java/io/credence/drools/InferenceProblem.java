package io.credence.drools;

import io.credence.aproblog.Problem;
import java.util.List;
import java.util.Objects;

/**
 * The fact that a session holds while some conclusions cannot be computed. They are vacuous
 * opinions meanwhile, and all others are right. It is deleted when its cause goes away.
 */
public final class InferenceProblem {
  private final Problem problem;

  /**
   * The fact for this problem. Sessions make their own; this serves to test rules that match it.
   */
  public InferenceProblem(Problem problem) {
    this.problem = Objects.requireNonNull(problem, "problem");
  }

  /** What went wrong. */
  public Problem.Kind getKind() {
    return problem.kind();
  }

  /** {@code file:line:column: cause. Remedy.} */
  public String getMessage() {
    return problem.message();
  }

  /** The names of the rules involved. */
  public List<String> getRules() {
    return problem.rules();
  }

  /** The uncertain facts involved, such as {@code Down("db")}. */
  public List<String> getFacts() {
    return problem.atoms();
  }

  /** The same, with the place apart from the reason. */
  public Problem getProblem() {
    return problem;
  }

  @Override
  public String toString() {
    return "InferenceProblem(" + getMessage() + ")";
  }
}
