package io.credence.drools;

import io.credence.aproblog.Place;
import io.credence.aproblog.Problem;
import java.io.ObjectStreamField;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import javax.xml.bind.annotation.XmlElement;
import javax.xml.bind.annotation.XmlRootElement;
import org.jspecify.annotations.Nullable;

/**
 * The fact that a session holds while some conclusions cannot be computed. They are vacuous
 * opinions meanwhile, and all others are right. It is deleted when its cause goes away.
 */
@XmlRootElement
public final class InferenceProblem implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Java's serialisation keeps the problem too, by which a restored session knows its fact. */
  @SuppressWarnings("UnusedVariable")
  private static final ObjectStreamField[] serialPersistentFields = {
    new ObjectStreamField("problem", Problem.class),
    new ObjectStreamField("kind", Problem.Kind.class),
    new ObjectStreamField("message", String.class),
    new ObjectStreamField("rules", List.class),
    new ObjectStreamField("facts", List.class)
  };

  /** Null in a fact that a client of KIE Server has read. The other fields are what travels. */
  private final transient @Nullable Problem problem;

  @XmlElement private final Problem.Kind kind;
  @XmlElement private final String message;
  @XmlElement private final List<String> rules;
  @XmlElement private final List<String> facts;

  /**
   * The fact for this problem. Sessions make their own; this serves to test rules that match it.
   */
  public InferenceProblem(Problem problem) {
    this.problem = Objects.requireNonNull(problem, "problem");
    kind = problem.kind();
    message = problem.message();
    rules = new ArrayList<>(problem.rules());
    facts = new ArrayList<>(problem.atoms());
  }

  /** For the libraries that set the fields themselves. */
  @SuppressWarnings("UnusedMethod")
  private InferenceProblem() {
    problem = null;
    kind = Problem.Kind.INTERRUPTED;
    message = "";
    rules = new ArrayList<>();
    facts = new ArrayList<>();
  }

  /** What went wrong. */
  public Problem.Kind getKind() {
    return kind;
  }

  /** {@code file:line:column: cause. Remedy.} */
  public String getMessage() {
    return message;
  }

  /** The names of the rules involved. */
  public List<String> getRules() {
    return List.copyOf(rules);
  }

  /** The uncertain facts involved, such as {@code Down("db")}. */
  public List<String> getFacts() {
    return List.copyOf(facts);
  }

  /** The same, with the place apart from the reason. */
  public Problem getProblem() {
    if (problem != null) {
      return problem;
    }
    String[] placeAndReason = message.split(": ", 2);
    String reason = placeAndReason[placeAndReason.length - 1];
    return new Problem(kind, Place.of(placeAndReason[0]), reason, rules, facts);
  }

  @Override
  public String toString() {
    return "InferenceProblem(" + getMessage() + ")";
  }
}
