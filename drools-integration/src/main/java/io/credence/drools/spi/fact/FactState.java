package io.credence.drools.spi.fact;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonAnySetter;
import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonSetter;
import io.credence.aproblog.Estimate;
import io.credence.aproblog.Method;
import io.credence.beta.Opinion;
import java.io.ObjectStreamException;
import java.io.ObjectStreamField;
import java.io.Serializable;
import java.util.Map;
import javax.xml.bind.annotation.XmlElement;
import javax.xml.bind.annotation.XmlTransient;
import org.jspecify.annotations.Nullable;

/**
 * The part of an uncertain fact that its session writes, and how that part travels. It has no
 * properties for rules to see: the private ones are for Jackson and JAXB.
 */
@XmlTransient
@SuppressWarnings("UnusedMethod")
public abstract class FactState implements Cloneable, Serializable {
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
  transient volatile @Nullable Object credenceState;

  /** Set on the copy of a conclusion that XStream writes, and on one that a client has read. */
  private @Nullable EstimateReport credence;

  /** A fact that no session holds. */
  protected FactState() {}

  /** The fact's current estimate, which only a conclusion has. */
  protected static Estimate estimateOf(FactState fact) {
    Estimate estimate = fact.credenceState instanceof Estimate own ? own : fact.credence;
    estimate = estimate == null ? FactAccess.estimateForListener(fact) : estimate;
    if (estimate == null) {
      throw new IllegalStateException(
          FactText.atom(fact)
              + " is not a conclusion, so it has no probability. Read conclusions in an ordinary"
              + " rule, or from session.getObjects() after fireAllRules(). To put an uncertain fact"
              + " into a session, insert Uncertain.of(fact, opinion) or Evidence.of(fact, true).");
    }
    return estimate;
  }

  /** A fact with the same fields, that no session holds. */
  final FactState blankCopy() {
    try {
      FactState copy = (FactState) super.clone();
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
    FactState copy = blankCopy();
    copy.credence = getCredence();
    copy.credenceState = credenceState instanceof Estimate whole ? whole : credence;
    return copy;
  }

  @XmlElement
  @JsonIgnore
  private @Nullable EstimateReport getCredence() {
    return credenceState instanceof Estimate current ? new EstimateReport(current) : credence;
  }

  @JsonIgnore
  private void setCredence(EstimateReport report) {
    credence = report;
  }

  /** In JSON the numbers are the getters'. Most types have none for "exact". */
  @JsonAnyGetter
  @JsonInclude
  private Map<String, Boolean> withoutGetters() {
    return FactShape.of(this).hasExact() ? Map.of() : Map.of("exact", estimateOf(this).exact());
  }

  @JsonAnySetter
  private void withoutSetter(String name, @Nullable Object value) {
    if (name.equals("exact") && value instanceof Boolean exact) {
      received().exact = exact;
    }
  }

  @JsonSetter
  private void setProbability(@Nullable Double probability) {
    received().probability = probability;
  }

  @JsonSetter
  private void setVariance(@Nullable Double variance) {
    received().variance = variance;
  }

  @JsonSetter
  private void setLower(@Nullable Double lower) {
    received().lower = lower;
  }

  @JsonSetter
  private void setUpper(@Nullable Double upper) {
    received().upper = upper;
  }

  @JsonSetter
  private void setOpinion(Opinion opinion) {
    received().opinion = opinion;
  }

  @JsonSetter
  private void setMethod(Method method) {
    received().method = method;
  }

  final EstimateReport received() {
    if (credence == null) {
      credence = new EstimateReport();
    }
    return credence;
  }
}
