package io.credence.aproblog.spi.ground;

import io.credence.aproblog.Estimate;
import io.credence.aproblog.spi.text.Spelling;
import java.util.Collection;
import java.util.Comparator;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * An atom to explain, with the name that users know it by and the program that holds it.
 *
 * @param concluded what inference on the whole program gives it, so that an explanation never shows
 *     another number; empty if that gives none
 */
public record Subject(
    String name, Atom atom, GroundProgram program, Supplier<Optional<Estimate>> concluded) {

  /** The error for a name that is none of the conclusions. It offers the nearest of them. */
  public static IllegalArgumentException unknown(
      String name, String cause, Collection<String> conclusions) {
    String remedy =
        Spelling.nearest(name, conclusions)
            .or(
                () ->
                    conclusions.stream()
                        .min(
                            Comparator.<String>comparingInt(each -> -sharedStart(name, each))
                                .thenComparing(Comparator.naturalOrder())))
            .map(nearest -> "The nearest conclusion is " + nearest + ".")
            .orElse("Name an atom that the rules derive.");
    return new IllegalArgumentException(cause + " " + remedy);
  }

  private static int sharedStart(String one, String other) {
    int length = 0;
    while (one.regionMatches(true, length, other, length, 1)) {
      length++;
    }
    return length;
  }
}
