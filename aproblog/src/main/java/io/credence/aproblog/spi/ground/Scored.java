package io.credence.aproblog.spi.ground;

import io.credence.beta.spi.Quantity;
import java.util.List;

/** The {@link Rule#match()} of a scorecard's rules, which knows what each match adds. */
public interface Scored {
  /**
   * One match.
   *
   * @param condition the uncertain part of its conditions, in words; empty if there is none
   */
  record Term(String rule, String condition, Quantity ratio, double units) {}

  /** The matches, in the order of the text. */
  List<Term> terms();
}
