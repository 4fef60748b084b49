package io.credence.aproblog;

import com.fasterxml.jackson.annotation.JsonValue;
import io.credence.beta.Beta;
import io.credence.beta.Interval;
import io.credence.beta.Opinion;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What is known of one atom's probability: its distribution as the labels vary, by default in the
 * light of its own case's evidence. Immutable. The mean, the variance, the Beta and the opinion's
 * projected probability always agree.
 */
public interface Estimate {

  /** The expected probability. */
  double mean();

  /** The variance of the probability; 0 when it is known exactly. */
  double variance();

  /** The Beta with this mean and variance; empty when the variance is 0. */
  Optional<Beta> beta();

  /**
   * The opinion, at the atom's base rate. Its strength is raised to the least that an opinion can
   * have at this mean; the variance and the Beta are not changed with it.
   */
  Opinion opinion();

  /**
   * The central interval that holds the probability with chance {@code level}: from the draws for
   * {@link Method#SAMPLING} where that is {@link #exact()}, and otherwise from the Beta. Where the
   * mean lies so far in a tail that the 90% interval would miss it, the interval is stretched to
   * reach it.
   */
  Interval interval(double level);

  /** The chance that the true probability is above {@code threshold}, on the interval's basis. */
  double chanceAbove(double threshold);

  /** The method that gave these numbers. {@link Method#AUTO} stands only on a vacuous estimate. */
  Method method();

  /**
   * Whether inference was exact, so that all the variance is the labels'. Otherwise the estimate is
   * vacuous, or it is an approximation, whose variance and interval include its own error.
   */
  default boolean exact() {
    return method() != Method.AUTO;
  }

  /** What Jackson writes: the names are those of the command's JSON. */
  @JsonValue
  @SuppressWarnings("UnusedMethod")
  private Map<String, @Nullable Object> toJson() {
    Map<String, @Nullable Object> json = new LinkedHashMap<>();
    json.put("mean", mean());
    json.put("variance", variance());
    json.put("alpha", beta().map(Beta::alpha).orElse(null));
    json.put("beta", beta().map(Beta::beta).orElse(null));
    json.put("opinion", opinion());
    json.put("interval", interval(0.9));
    json.put("method", method());
    json.put("exact", exact());
    return json;
  }
}
