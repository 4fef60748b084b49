package io.credence.drools;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.credence.aproblog.Estimate;
import io.credence.aproblog.Method;
import io.credence.beta.Beta;
import io.credence.beta.Opinion;
import io.credence.drools.spi.fact.FactShape;
import io.credence.drools.spi.fact.FactState;
import io.credence.drools.spi.fact.FactText;
import javax.xml.bind.annotation.XmlType;
import org.jspecify.annotations.Nullable;

/**
 * A fact that is true with some probability. Each {@code uncertain} type extends this class, and so
 * may your own. Its class and its fields, apart from transient ones, identify the fact.
 *
 * <p>A session holds one instance for each conclusion, and updates it in place. An instance that
 * you make only names a fact, for {@link Uncertain} and {@link Evidence}: the session works on a
 * copy, and asking the original for its probability throws {@link IllegalStateException}.
 */
@XmlType
public abstract class UncertainFact extends FactState {
  private static final double LEVEL = 0.9;

  /** A fact that is not a conclusion. */
  protected UncertainFact() {}

  /** All that is known of the probability, as it stands now. Later changes don't affect it. */
  public final Estimate estimate() {
    return FactState.estimateOf(this);
  }

  /** The expected probability. */
  @JsonInclude
  public final double getProbability() {
    return estimate().mean();
  }

  /** The variance of the probability; 0 when it is known exactly. */
  @JsonInclude
  public final double getVariance() {
    return estimate().variance();
  }

  /** The Beta with this mean and variance, or null when the variance is 0. */
  public final @Nullable Beta getBeta() {
    return estimate().beta().orElse(null);
  }

  /** Belief, disbelief and uncertainty, at the type's base rate. */
  public final Opinion getOpinion() {
    return estimate().opinion();
  }

  /** The low end of the central 90% interval. */
  @JsonInclude
  public final double getLower() {
    return estimate().interval(LEVEL).low();
  }

  /** The high end of the central 90% interval. */
  @JsonInclude
  public final double getUpper() {
    return estimate().interval(LEVEL).high();
  }

  /** The method that gave these numbers. */
  public final Method getMethod() {
    return estimate().method();
  }

  /** The chance that the true probability is above {@code threshold}. */
  public final double chanceAbove(double threshold) {
    return estimate().chanceAbove(threshold);
  }

  /** Whether the other is of the same class, with equal fields. The probability plays no part. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof UncertainFact that && FactShape.of(this).sameFields(this, that);
  }

  @Override
  public int hashCode() {
    return FactShape.of(this).hash(this);
  }

  /**
   * The type with the fields that it exposes, such as {@code Down("db")}. For a type that a rule
   * file declares, Drools generates its own text.
   */
  @Override
  public String toString() {
    return FactText.byFields(this);
  }
}
