package io.credence.drools.internal.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.exc.MismatchedInputException;
import com.fasterxml.jackson.databind.util.ClassUtil;
import com.fasterxml.jackson.databind.util.TokenBuffer;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads values without Jackson's guesses, which make true of -1, 0 of "" and 1 of 1.7. */
public final class StrictScalars {
  private static final Set<Class<?>> WHOLE =
      Set.of(Byte.class, Short.class, Integer.class, Long.class, BigInteger.class);
  private static final Set<Class<?>> REAL = Set.of(Float.class, Double.class, BigDecimal.class);

  private StrictScalars() {}

  /** Reads true or false. */
  public static final class Truth extends JsonDeserializer<Object> {
    @Override
    public @Nullable Object deserialize(JsonParser json, DeserializationContext context)
        throws IOException {
      return read(json, context, context.constructType(Boolean.class));
    }
  }

  /** Reads a number. */
  public static final class Real extends JsonDeserializer<Object> {
    @Override
    public @Nullable Object deserialize(JsonParser json, DeserializationContext context)
        throws IOException {
      return read(json, context, context.constructType(Double.class));
    }
  }

  /** The value at the parser's token. The elements of lists, arrays and maps are checked too. */
  static @Nullable Object read(JsonParser json, DeserializationContext context, JavaType type)
      throws IOException {
    JavaType element = type;
    while (element.getContentType() != null) {
      element = element.getContentType();
    }
    String name = json.currentName();
    try (TokenBuffer copy = new TokenBuffer(json, context)) {
      int depth = 0;
      do {
        JsonToken token = json.currentToken();
        depth += token.isStructStart() ? 1 : token.isStructEnd() ? -1 : 0;
        // Bytes and characters travel as one string.
        boolean packed = depth == 0 && type.isArrayType();
        String wanted = token.isScalarValue() && !packed ? unmet(element, json.getText()) : null;
        if (wanted != null && (token != JsonToken.VALUE_NULL || element.isPrimitive())) {
          throw MismatchedInputException.from(
              json, type, "\"%s\" must be %s.".formatted(name, wanted));
        }
        copy.copyCurrentEvent(json);
      } while (depth > 0 && json.nextToken() != null);
      JsonParser checked = copy.asParser(json);
      checked.nextToken();
      return context.readValue(checked, type);
    }
  }

  /** What a value of the type must be, if the text is not that. */
  private static @Nullable String unmet(JavaType type, String text) {
    Class<?> boxed =
        type.isPrimitive() ? ClassUtil.wrapperType(type.getRawClass()) : type.getRawClass();
    if (boxed == Boolean.class) {
      return text.matches("(?i)true|false|0|1") ? null : "true or false";
    } else if (WHOLE.contains(boxed)) {
      return text.matches("-?\\d+(\\.0+)?") ? null : "a whole number";
    }
    return REAL.contains(boxed) && (text.isBlank() || text.equals("null")) ? "a number" : null;
  }
}
