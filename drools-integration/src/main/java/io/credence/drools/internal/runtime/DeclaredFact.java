package io.credence.drools.internal.runtime;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonSetter;
import io.credence.drools.UncertainFact;
import io.credence.drools.spi.fact.FactAccess;

/**
 * What an {@code uncertain} declaration extends, unless its rules use the name {@code exact} for
 * something else. The property cannot be in {@link UncertainFact}: Drools would refuse every
 * subclass whose own field of that name is not a boolean.
 */
public abstract class DeclaredFact extends UncertainFact {
  /** A fact that is not a conclusion. */
  protected DeclaredFact() {}

  /** Whether inference was exact, rather than approximate or vacuous. */
  @JsonInclude
  public boolean isExact() {
    return estimate().exact();
  }

  /** Not named as a setter: the executable model would call it from the classes that it makes. */
  @JsonSetter("exact")
  @SuppressWarnings("UnusedMethod")
  private void receive(boolean exact) {
    FactAccess.receiveExact(this, exact);
  }
}
