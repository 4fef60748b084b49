package io.credence.drools.spi.fact;

import io.credence.aproblog.Estimate;
import io.credence.aproblog.Method;
import io.credence.beta.Beta;
import io.credence.beta.Interval;
import io.credence.beta.Opinion;
import java.io.Serializable;
import java.util.Optional;
import javax.xml.bind.annotation.XmlElement;
import javax.xml.bind.annotation.XmlType;
import org.jspecify.annotations.Nullable;

/**
 * A conclusion's numbers as they travel between KIE Server and its clients, and the estimate that a
 * client makes of them. Draws do not travel, so any other interval comes from the Beta.
 */
@XmlType(name = "")
public final class EstimateReport implements Estimate, Serializable {
  private static final long serialVersionUID = 1L;
  private static final double LEVEL = 0.9;

  @XmlElement public @Nullable Double probability;
  @XmlElement public @Nullable Double variance;
  @XmlElement public @Nullable Double lower;
  @XmlElement public @Nullable Double upper;
  @XmlElement public @Nullable Opinion opinion;
  @XmlElement public @Nullable Method method;
  @XmlElement public @Nullable Boolean exact;

  public EstimateReport() {}

  public EstimateReport(Estimate estimate) {
    Interval interval = estimate.interval(LEVEL);
    probability = estimate.mean();
    variance = estimate.variance();
    lower = interval.low();
    upper = interval.high();
    opinion = estimate.opinion();
    method = estimate.method();
    exact = estimate.exact();
  }

  /** What is known of a fact that has not been inferred. */
  static EstimateReport vacuous(double baseRate) {
    EstimateReport report = new EstimateReport();
    Opinion nothing = Opinion.vacuous(baseRate);
    Interval interval = nothing.toBeta().interval(LEVEL);
    report.probability = baseRate;
    report.variance = nothing.toBeta().variance();
    report.lower = interval.low();
    report.upper = interval.high();
    report.opinion = nothing;
    report.method = Method.AUTO;
    report.exact = false;
    return report;
  }

  private static <T> T sent(@Nullable T value, String name) {
    if (value == null) {
      throw new IllegalStateException(
          "this conclusion arrived without \"%s\". Send all of its numbers.".formatted(name));
    }
    return value;
  }

  @Override
  public double mean() {
    return sent(probability, "probability");
  }

  @Override
  public double variance() {
    return sent(variance, "variance");
  }

  @Override
  public Optional<Beta> beta() {
    return variance() == 0 ? Optional.empty() : Optional.of(Beta.fromMoments(mean(), variance()));
  }

  @Override
  public Opinion opinion() {
    return sent(opinion, "opinion");
  }

  @Override
  public Interval interval(double level) {
    if (level == LEVEL) {
      return new Interval(level, sent(lower, "lower"), sent(upper, "upper"));
    }
    return beta().map(beta -> beta.interval(level)).orElse(new Interval(level, mean(), mean()));
  }

  @Override
  public double chanceAbove(double threshold) {
    return beta().map(beta -> beta.chanceAbove(threshold)).orElse(mean() > threshold ? 1.0 : 0.0);
  }

  @Override
  public Method method() {
    return sent(method, "method");
  }

  @Override
  public boolean exact() {
    return sent(exact, "exact");
  }
}
