package io.credence.aproblog.internal.engine.tree;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A few readers of a {@link Summation} that no other reader depends on, such as the rule for one
 * account that reads an alarm. They come and go without the rest. What they read of the trees is
 * gathered in one variable there, of which they get a {@linkplain Copies copy}.
 */
final class Appendix {
  final Summation summation;
  final List<Family> families = new ArrayList<>(2);

  /** Holds that variable's place among the sums; null if they read nothing of the trees. */
  Summation.@Nullable Term term;

  Appendix(Summation summation) {
    this.summation = summation;
  }

  void add(Family family) {
    family.summation = summation;
    family.appendix = this;
    families.add(family);
  }
}
