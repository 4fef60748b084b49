package io.credence.drools;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * The probability of an {@link UncertainFact} type when nothing is known: {@code base rate} in a
 * rule file. Without it the base rate is 0.5.
 */
@Documented
@Inherited
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface BaseRate {
  /** Above 0 and below 1. */
  double value();
}
