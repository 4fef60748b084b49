package io.credence.drools;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.databind.annotation.JsonDeserialize;
import com.fasterxml.jackson.databind.annotation.JsonSerialize;
import io.credence.beta.Opinion;
import io.credence.drools.internal.json.FactJson;
import io.credence.drools.spi.fact.FactShape;
import io.credence.drools.spi.fact.FactText;
import java.io.Serializable;
import java.util.Objects;
import javax.xml.bind.annotation.XmlElement;
import javax.xml.bind.annotation.XmlRootElement;
import org.jspecify.annotations.Nullable;

/**
 * An ordinary fact that gives an uncertain fact a probability, as {@code uncertain fact} does in a
 * rule file. Each one in a session is an independent cause with an unknown of its own. Immutable:
 * to change the opinion, pass a new one to {@code session.update}.
 */
@XmlRootElement
public final class Uncertain implements Serializable {
  private static final long serialVersionUID = 1L;

  // XStream and JAXB set these fields themselves, so either may be missing.
  @XmlElement private final @Nullable UncertainFact fact;
  @XmlElement private final @Nullable Opinion opinion;

  private static final class Json {
    @JsonProperty
    @JsonSerialize(using = FactJson.Writer.class)
    @JsonDeserialize(using = FactJson.Reader.class)
    @Nullable UncertainFact fact;

    @JsonProperty @Nullable Opinion opinion;
  }

  private Uncertain(@Nullable UncertainFact fact, @Nullable Opinion opinion) {
    this.fact = fact;
    this.opinion = opinion;
  }

  @SuppressWarnings("UnusedMethod")
  private Uncertain() {
    this(null, null);
  }

  @JsonCreator
  private static Uncertain fromJson(Json json) {
    return of(sent(json.fact, "fact"), sent(json.opinion, "opinion"));
  }

  @JsonValue
  @SuppressWarnings("UnusedMethod")
  private Json toJson() {
    Json json = new Json();
    json.fact = fact;
    json.opinion = opinion;
    return json;
  }

  @SuppressWarnings("UnusedMethod")
  private Object readResolve() {
    return of(getFact(), getOpinion());
  }

  private static <T> T sent(@Nullable T part, String name) {
    if (part == null) {
      throw new IllegalArgumentException(
          "Uncertain was sent without \"%s\". Give a fact of an uncertain type, and an opinion."
              .formatted(name));
    }
    return part;
  }

  /** The fact holds as this opinion says. */
  public static Uncertain of(UncertainFact fact, Opinion opinion) {
    return new Uncertain(
        Objects.requireNonNull(fact, "fact"), Objects.requireNonNull(opinion, "opinion"));
  }

  /** The fact holds with a probability that is known exactly. */
  public static Uncertain of(UncertainFact fact, double probability) {
    return of(fact, Opinion.certain(probability, FactShape.of(fact).baseRate()));
  }

  /** The fact that this is about. */
  public UncertainFact getFact() {
    return sent(fact, "fact");
  }

  /** How likely the fact is from this cause alone. */
  public Opinion getOpinion() {
    return sent(opinion, "opinion");
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Uncertain that
        && Objects.equals(fact, that.fact)
        && Objects.equals(opinion, that.opinion);
  }

  @Override
  public int hashCode() {
    return 31 * Objects.hashCode(fact) + Objects.hashCode(opinion);
  }

  @Override
  public String toString() {
    return "Uncertain(" + (fact == null ? null : FactText.atom(fact)) + ", " + opinion + ")";
  }
}
