package io.credence.drools;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonAnySetter;
import com.fasterxml.jackson.annotation.JsonInclude;
import io.credence.aproblog.Estimate;
import io.credence.aproblog.Method;
import io.credence.beta.Beta;
import io.credence.beta.Opinion;
import io.credence.drools.spi.fact.EstimateReport;
import io.credence.drools.spi.fact.FactAccess;
import io.credence.drools.spi.fact.FactShape;
import io.credence.drools.spi.fact.FactText;
import java.io.ObjectStreamException;
import java.io.ObjectStreamField;
import java.io.Serializable;
import java.util.Map;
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
@SuppressWarnings("UnusedMethod") // The private methods are for Jackson.
public abstract class UncertainFact extends WireProperties implements Cloneable, Serializable {
  private static final long serialVersionUID = 1L;

  /**
   * Java's serialisation keeps the whole estimate, so that a restored conclusion meets the same
   * constraints. A {@code writeObject} method would do too, but would change what XStream writes.
   */
  @SuppressWarnings("UnusedVariable")
  private static final ObjectStreamField[] serialPersistentFields = {
    new ObjectStreamField("credenceState", Object.class)
  };

  /**
   * On a conclusion, its {@link Estimate}, which leads nowhere else, so that keeping a conclusion
   * keeps no session alive. On the twin that uncertain rules match, the session's record of it.
   */
  private transient volatile @Nullable Object credenceState;

  /** Set on the copy of a conclusion that XStream writes, and on one that a client has read. */
  private @Nullable EstimateReport credence;

  private static final double LEVEL = 0.9;

  static {
    FactAccess.install(
        new FactAccess.Fields() {
          @Override
          public @Nullable Object state(UncertainFact fact) {
            return fact.credenceState;
          }

          @Override
          public void setState(UncertainFact fact, Object state) {
            fact.credenceState = state;
          }

          @Override
          public UncertainFact blankCopy(UncertainFact fact) {
            return fact.blankCopy();
          }

          @Override
          public EstimateReport received(UncertainFact fact) {
            return fact.received();
          }
        });
  }

  /** A fact that is not a conclusion. */
  protected UncertainFact() {}

  /** All that is known of the probability, as it stands now. Later changes don't affect it. */
  public final Estimate estimate() {
    Estimate estimate = credenceState instanceof Estimate own ? own : credence;
    estimate = estimate == null ? FactAccess.estimateForListener(this) : estimate;
    if (estimate == null) {
      throw new IllegalStateException(
          FactText.atom(this)
              + " is not a conclusion, so it has no probability. Read conclusions in an ordinary"
              + " rule, or from session.getObjects() after fireAllRules(). To put an uncertain fact"
              + " into a session, insert Uncertain.of(fact, opinion) or Evidence.of(fact, true).");
    }
    return estimate;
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

  /** A fact with the same fields, that no session holds. */
  private UncertainFact blankCopy() {
    try {
      UncertainFact copy = (UncertainFact) super.clone();
      copy.credenceState = null;
      copy.credence = null;
      return copy;
    } catch (CloneNotSupportedException e) {
      throw new AssertionError(e);
    }
  }

  /** A copy with the numbers in a field for XStream, and without a twin's link to its session. */
  protected Object writeReplace() throws ObjectStreamException {
    if (credenceState == null && credence == null) {
      return this;
    }
    UncertainFact copy = blankCopy();
    copy.credence = report();
    copy.credenceState = credenceState instanceof Estimate whole ? whole : credence;
    return copy;
  }

  @Override
  final @Nullable EstimateReport report() {
    return credenceState instanceof Estimate current ? new EstimateReport(current) : credence;
  }

  @Override
  final void receive(EstimateReport report) {
    credence = report;
  }

  /** In JSON the numbers are the getters'. Most types have none for "exact". */
  @JsonAnyGetter
  @JsonInclude
  private Map<String, Boolean> withoutGetters() {
    return FactShape.of(this).hasExact() ? Map.of() : Map.of("exact", estimate().exact());
  }

  @JsonAnySetter
  private void withoutSetter(String name, @Nullable Object value) {
    if (name.equals("exact") && value instanceof Boolean exact) {
      received().exact = exact;
    }
  }

  @Override
  final EstimateReport received() {
    if (credence == null) {
      credence = new EstimateReport();
    }
    return credence;
  }
}
