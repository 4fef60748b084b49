package io.credence.aproblog.internal.engine.learn;

import org.jspecify.annotations.Nullable;

/** What the model's text says of its parameters. */
public interface Roles {
  /** Whether it is one of many: a group of a label with {@code per}, or a label of some fact. */
  boolean isOneOfMany(Parameter parameter);

  /** For a group whose label's prior is to be fitted, that label itself; otherwise null. */
  @Nullable Parameter poolOf(Parameter parameter);
}
