package io.credence.drools;

import io.credence.aproblog.Distribution;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A {@code total} of a rule file, for one value of its keys. Immutable. A session holds these as
 * facts only while a rule or a query matches them, as in {@code Total( name == "Loss", quantile(
 * 0.99 ) > 50000 )}.
 */
public final class Total implements Serializable {
  private static final long serialVersionUID = 1L;

  private final String name;

  @SuppressWarnings("serial") // As with any fact, the application's own values must be so too.
  private final List<@Nullable Object> keys;

  private final String title;
  private final Distribution distribution;

  /** Sessions make their own; this serves to test rules that match one. */
  public Total(String name, List<@Nullable Object> keys, String title, Distribution distribution) {
    this.name = name;
    this.keys = Collections.unmodifiableList(new ArrayList<>(keys));
    this.title = title;
    this.distribution = distribution;
  }

  /** The name in the rule file, such as {@code Defaults}. */
  public String getName() {
    return name;
  }

  /** The values after {@code per}; empty if there is no {@code per}. */
  public List<@Nullable Object> getKeys() {
    return keys;
  }

  /** The first of the keys; null if there is none. */
  public @Nullable Object getKey() {
    return keys.isEmpty() ? null : keys.get(0);
  }

  /** The name with the keys, such as {@code Defaults("north")}. */
  public String getTitle() {
    return title;
  }

  /** All that is known of it, with the sampling errors and the matches in its tail. */
  public Distribution distribution() {
    return distribution;
  }

  /** See {@link Distribution#mean}. */
  public double getMean() {
    return distribution.mean();
  }

  /** See {@link Distribution#variance}. */
  public double getVariance() {
    return distribution.variance();
  }

  /** See {@link Distribution#quantile}. */
  public double quantile(double level) {
    return distribution.quantile(level);
  }

  /** See {@link Distribution#chanceAbove}. */
  public double chanceAbove(double amount) {
    return distribution.chanceAbove(amount);
  }

  /** See {@link Distribution#shortfall}. */
  public double shortfall(double level) {
    return distribution.shortfall(level);
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Total that
        && title.equals(that.title)
        && distribution.equals(that.distribution);
  }

  @Override
  public int hashCode() {
    return title.hashCode();
  }

  @Override
  public String toString() {
    return "Total(" + title + ", mean " + getMean() + ")";
  }
}
