package io.credence.aproblog.internal.grounder;

import org.jspecify.annotations.Nullable;

/** A choice point: the ways in which some branch can still go on. */
interface Task {

  /** The next branch to run, or null when there are no more. */
  @Nullable Branch next(Unifier unifier);
}
