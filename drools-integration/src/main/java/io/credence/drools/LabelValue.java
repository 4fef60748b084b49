package io.credence.drools;

import io.credence.aproblog.Learned;
import io.credence.beta.Label;
import io.credence.drools.spi.fact.FactText;
import io.credence.drools.spi.fact.LabelWording;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import javax.xml.bind.annotation.XmlRootElement;
import org.jspecify.annotations.Nullable;

/**
 * An ordinary fact that gives a label a new value, for as long as it is in the session. It names an
 * {@code uncertain label}, or a rule whose label is plain numbers. A name that means no such label,
 * a bad value, or two different values for one label, is an {@link InferenceProblem}.
 *
 * <p>It is a bean of two strings, so that any marshaller can carry it.
 */
@XmlRootElement
public final class LabelValue implements Serializable {
  private static final long serialVersionUID = 1L;

  private String name = "";
  private String label = "";

  /** For marshallers, which then set both properties. */
  public LabelValue() {}

  /**
   * The value as a rule file writes it, with plain numbers: {@code observed 8 of 10}, {@code beta(
   * 9, 3 )}, {@code opinion( 0.6, 0.2, 0.2 )} or {@code 0.75}. For {@code one of} it is {@code
   * weights( 20, 60 )} or {@code probabilities( 0.2, 0.6 )}. Odds take {@code odds( 2 to 8 )}, and
   * a rate {@code observed 3 in 20000}.
   *
   * @param name where several packages have it, with the package in front: {@code acme.Fails}. One
   *     group of a label with {@code per} has its keys behind: {@code Faults for "acme"}.
   */
  public static LabelValue of(String name, String label) {
    LabelValue value = new LabelValue();
    value.name = Objects.requireNonNull(name, "name");
    value.label = Objects.requireNonNull(label, "label");
    return value;
  }

  /** The value as an object. The base rate stays that of the rule. */
  public static LabelValue of(String name, Label label) {
    return of(name, LabelWording.text(label));
  }

  /** A fact for each label that learning changed. Each replaces any older one of its name. */
  public static List<LabelValue> of(Learned learned) {
    return learned.labels().entrySet().stream().map(e -> of(e.getKey(), e.getValue())).toList();
  }

  /** The name of the label or of its rule. */
  public String getName() {
    return name;
  }

  /** Sets the name. Tell a session that holds this fact, as for any other. */
  public void setName(@Nullable String name) {
    this.name = Objects.requireNonNullElse(name, "");
  }

  /** The value, as text. */
  public String getLabel() {
    return label;
  }

  /** Sets the value. Tell a session that holds this fact, as for any other. */
  public void setLabel(@Nullable String label) {
    this.label = Objects.requireNonNullElse(label, "");
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof LabelValue that
        && Objects.equals(name, that.name)
        && Objects.equals(label, that.label);
  }

  @Override
  public int hashCode() {
    return Objects.hash(name, label);
  }

  @Override
  public String toString() {
    return "LabelValue(" + FactText.of(name) + ", " + FactText.of(label) + ")";
  }
}
