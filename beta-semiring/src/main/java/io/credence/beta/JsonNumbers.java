package io.credence.beta;

import com.fasterxml.jackson.annotation.JsonAnySetter;
import org.jspecify.annotations.Nullable;

/**
 * The properties of a JSON object, from which a value is read. A subclass has a field for each, so
 * that the mapper's naming strategy applies to them as it does to the getters that wrote them.
 */
abstract class JsonNumbers {
  /** As for the shares of an opinion: a client may have rounded what it sends back. */
  private static final double TOLERANCE = 1e-6;

  private final String remedy;

  JsonNumbers(String given) {
    remedy = "Give " + given + ".";
  }

  /** An unknown name is refused, since a misspelt one would leave its default in force. */
  @JsonAnySetter
  @SuppressWarnings("DoNotCallSuggester") // Jackson calls it.
  final void refuse(String name, @Nullable Object value) {
    throw new IllegalArgumentException("there is no property \"%s\". %s".formatted(name, remedy));
  }

  final double get(String name, @Nullable Object sent) {
    if (sent instanceof Number number) {
      return number.doubleValue();
    }
    throw new IllegalArgumentException(
        "\"%s\" is %s. %s".formatted(name, sent == null ? "missing" : "not a number", remedy));
  }

  /** A derived property is written for readers. If it comes back changed, it was meant to count. */
  final void expect(String name, @Nullable Object sent, double derived) {
    if (sent != null
        && !(Math.abs(get(name, sent) - derived) <= TOLERANCE * Math.max(1, derived))) {
      throw new IllegalArgumentException(
          "\"%s\" is %s, but the other properties make it %s. Leave it out."
              .formatted(name, get(name, sent), derived));
    }
  }
}
