package io.credence.drools;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.databind.annotation.JsonDeserialize;
import com.fasterxml.jackson.databind.annotation.JsonSerialize;
import io.credence.aproblog.spi.ground.Likelihood;
import io.credence.drools.internal.json.FactJson;
import io.credence.drools.internal.json.StrictScalars;
import io.credence.drools.spi.fact.FactText;
import java.io.Serializable;
import java.util.Objects;
import javax.xml.bind.annotation.XmlElement;
import javax.xml.bind.annotation.XmlRootElement;
import org.jspecify.annotations.Nullable;

/**
 * An ordinary fact that says an uncertain fact was seen to be true or false, for as long as it is
 * in the session. Immutable: to change the value, pass a new one to {@code session.update}.
 */
@XmlRootElement
public final class Evidence implements Serializable {
  private static final long serialVersionUID = 1L;

  // XStream and JAXB set these fields themselves, so any of them may be missing.
  @XmlElement private final @Nullable UncertainFact fact;
  @XmlElement private final @Nullable Boolean value;
  @XmlElement private final @Nullable Double ifTrue;
  @XmlElement private final @Nullable Double ifFalse;

  @JsonInclude(JsonInclude.Include.NON_NULL)
  private static final class Json {
    @JsonProperty
    @JsonSerialize(using = FactJson.Writer.class)
    @JsonDeserialize(using = FactJson.Reader.class)
    @Nullable UncertainFact fact;

    @JsonProperty
    @JsonDeserialize(using = StrictScalars.Truth.class)
    @Nullable Boolean value;

    @JsonProperty
    @JsonDeserialize(using = StrictScalars.Real.class)
    @Nullable Double ifTrue;

    @JsonProperty
    @JsonDeserialize(using = StrictScalars.Real.class)
    @Nullable Double ifFalse;
  }

  private Evidence(
      @Nullable UncertainFact fact,
      @Nullable Boolean value,
      @Nullable Double ifTrue,
      @Nullable Double ifFalse) {
    this.fact = fact;
    this.value = value;
    this.ifTrue = ifTrue;
    this.ifFalse = ifFalse;
  }

  @SuppressWarnings("UnusedMethod")
  private Evidence() {
    this(null, null, null, null);
  }

  @JsonCreator
  private static Evidence fromJson(Json json) {
    return new Evidence(json.fact, json.value, json.ifTrue, json.ifFalse).checked();
  }

  @JsonValue
  @SuppressWarnings("UnusedMethod")
  private Json toJson() {
    Json json = new Json();
    json.fact = fact;
    json.value = ifTrue == null ? value : null;
    json.ifTrue = ifTrue;
    json.ifFalse = ifFalse;
    return json;
  }

  @SuppressWarnings("UnusedMethod")
  private Object readResolve() {
    return checked();
  }

  private Evidence checked() {
    if (ifTrue != null && ifFalse != null && getValue()) {
      return likelihood(getFact(), ifTrue, ifFalse);
    }
    return of(getFact(), getValue());
  }

  /** The fact was seen to have this value. */
  public static Evidence of(UncertainFact fact, boolean value) {
    return new Evidence(Objects.requireNonNull(fact, "fact"), value, null, null);
  }

  /**
   * An unreliable sign of the fact, such as a test's result. Each one in a session is a further,
   * independent observation.
   *
   * @param ifTrue the chance of this sign where the fact is true
   * @param ifFalse its chance where the fact is false
   * @throws IllegalArgumentException unless both are finite and 0 or more, and one is above 0
   */
  public static Evidence likelihood(UncertainFact fact, double ifTrue, double ifFalse) {
    Likelihood.check(ifTrue, ifFalse);
    return new Evidence(Objects.requireNonNull(fact, "fact"), true, ifTrue, ifFalse);
  }

  /** The fact that was observed. */
  public UncertainFact getFact() {
    if (fact == null) {
      throw new IllegalArgumentException(
          "Evidence was sent without a fact. Give \"fact\", of one of the uncertain types.");
    }
    return fact;
  }

  /** Whether it was seen to be true. For a {@link #likelihood}, it is always true. */
  public boolean getValue() {
    if (value != null && ifTrue == null && ifFalse == null) {
      return value;
    }
    if (ifTrue != null && ifFalse != null && (value == null || value)) {
      return true;
    }
    throw new IllegalArgumentException(
        "Evidence needs either \"value\", which is true or false, or both \"ifTrue\" and \"ifFalse\".");
  }

  /** For a {@link #likelihood}, the sign's chance where the fact is true; otherwise null. */
  public @Nullable Double getIfTrue() {
    return ifTrue;
  }

  /** For a {@link #likelihood}, the sign's chance where the fact is false; otherwise null. */
  public @Nullable Double getIfFalse() {
    return ifFalse;
  }

  private boolean isDenial() {
    return Boolean.FALSE.equals(value);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Evidence that
        && isDenial() == that.isDenial()
        && Objects.equals(ifTrue, that.ifTrue)
        && Objects.equals(ifFalse, that.ifFalse)
        && Objects.equals(fact, that.fact);
  }

  @Override
  public int hashCode() {
    return 31 * Objects.hashCode(fact) + Boolean.hashCode(!isDenial()) + Objects.hashCode(ifTrue);
  }

  @Override
  public String toString() {
    Object seen = ifTrue == null || ifFalse == null ? value : new Likelihood(ifTrue, ifFalse);
    return "Evidence(" + (fact == null ? null : FactText.atom(fact)) + ", " + seen + ")";
  }
}
