package io.credence.drools;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonSetter;
import io.credence.aproblog.Method;
import io.credence.beta.Opinion;
import io.credence.drools.spi.fact.EstimateReport;
import javax.xml.bind.annotation.XmlElement;
import javax.xml.bind.annotation.XmlTransient;
import org.jspecify.annotations.Nullable;

/**
 * The private properties by which Jackson and JAXB carry a conclusion's numbers. They cannot be in
 * {@link UncertainFact}: a class that the executable model generates calls every getter and setter
 * that its direct superclass declares, private or not.
 */
@XmlTransient
@SuppressWarnings("UnusedMethod")
abstract class WireProperties {
  /** Java's serialisation calls this for classes of any package. */
  protected WireProperties() {}

  /** The numbers to send, or null for a fact that is no conclusion. */
  abstract @Nullable EstimateReport report();

  abstract void receive(EstimateReport report);

  /** The numbers that have been read so far. */
  abstract EstimateReport received();

  @XmlElement
  @JsonIgnore
  private @Nullable EstimateReport getCredence() {
    return report();
  }

  @JsonIgnore
  private void setCredence(EstimateReport report) {
    receive(report);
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
}
