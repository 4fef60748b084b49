package io.credence.drools.internal.json;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.DeserializationConfig;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.exc.MismatchedInputException;
import com.fasterxml.jackson.databind.jsontype.NamedType;
import com.fasterxml.jackson.databind.jsontype.TypeDeserializer;
import com.fasterxml.jackson.databind.jsontype.TypeSerializer;
import io.credence.drools.UncertainFact;
import io.credence.drools.spi.fact.FactShape;
import java.io.IOException;
import java.lang.reflect.Field;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * An uncertain fact as {@code {"acme.Down": {"service": "db"}}}, which is how KIE Server names the
 * type of any fact. The properties are the fields that identify the fact, whatever getters it has.
 */
public final class FactJson {
  private FactJson() {}

  /** Writes the type and the fields, and never a conclusion's numbers. */
  public static final class Writer extends JsonSerializer<UncertainFact> {
    @Override
    public void serialize(UncertainFact fact, JsonGenerator json, SerializerProvider provider)
        throws IOException {
      List<Field> fields = FactShape.fieldsOf(fact.getClass());
      @Nullable Object[] values = FactShape.of(fact).values(fact);
      json.writeStartObject();
      json.writeObjectFieldStart(fact.getClass().getName());
      for (int i = 0; i < values.length; i++) {
        provider.defaultSerializeField(fields.get(i).getName(), values[i], json);
      }
      json.writeEndObject();
      json.writeEndObject();
    }

    @Override
    public void serializeWithType(
        UncertainFact fact, JsonGenerator json, SerializerProvider provider, TypeSerializer unused)
        throws IOException {
      serialize(fact, json, provider);
    }
  }

  /** Reads what {@link Writer} writes. It wants every field: a default would name another fact. */
  public static final class Reader extends JsonDeserializer<UncertainFact> {
    private static final String FORM =
        "Write an uncertain fact as {\"its.package.ItsType\": {\"field\": value}}.";

    /** The types that the mapper was told of. KIE Server's is told of all its container's. */
    private volatile @Nullable Map<String, Class<?>> registered;

    @Override
    public UncertainFact deserialize(JsonParser json, DeserializationContext context)
        throws IOException {
      String name = json.isExpectedStartObjectToken() ? json.nextFieldName() : null;
      if (name == null || json.nextToken() != JsonToken.START_OBJECT) {
        throw refusal(json, "the fact names no type. " + FORM);
      }
      try {
        Class<?> type = registered(context.getConfig()).get(name);
        if (type == null) {
          type = KnownFactTypes.named(name, context.getTypeFactory().getClassLoader());
        }
        UncertainFact fact = KnownFactTypes.create(type, fields(type, json, context));
        if (json.nextToken() != JsonToken.END_OBJECT) {
          throw refusal(json, "the fact has more than its type. " + FORM);
        }
        return fact;
      } catch (IllegalArgumentException bad) {
        throw refusal(json, String.valueOf(bad.getMessage()));
      }
    }

    @Override
    public UncertainFact deserializeWithType(
        JsonParser json, DeserializationContext context, TypeDeserializer unused)
        throws IOException {
      return deserialize(json, context);
    }

    private Map<String, Class<?>> registered(DeserializationConfig config) {
      Map<String, Class<?>> types = registered;
      if (types == null) {
        types = new HashMap<>();
        var base = config.introspectClassAnnotations(UncertainFact.class).getClassInfo();
        for (NamedType named :
            config.getSubtypeResolver().collectAndResolveSubtypesByTypeId(config, base)) {
          if (UncertainFact.class.isAssignableFrom(named.getType())) {
            types.put(named.getType().getName(), named.getType());
            types.putIfAbsent(named.getName(), named.getType());
          }
        }
        registered = types;
      }
      return types;
    }

    private static Map<String, @Nullable Object> fields(
        Class<?> type, JsonParser json, DeserializationContext context) throws IOException {
      List<Field> fields = FactShape.fieldsOf(type);
      Map<String, @Nullable Object> values = new HashMap<>();
      for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
        Field field = fieldNamed(name, fields, type);
        JsonToken token = json.nextToken();
        JavaType kind = context.constructType(field.getGenericType());
        Object value =
            token == JsonToken.VALUE_NULL ? null : StrictScalars.read(json, context, kind);
        if (values.containsKey(name)) {
          throw refusal(json, "\"%s\" is given twice. Give it once.".formatted(name));
        }
        values.put(name, value);
      }
      return values;
    }

    private static Field fieldNamed(String name, List<Field> fields, Class<?> type) {
      return fields.stream()
          .filter(field -> field.getName().equals(name))
          .findFirst()
          .orElseThrow(
              () ->
                  new IllegalArgumentException(
                      "%s has no field \"%s\". Give its fields: %s."
                          .formatted(
                              type.getSimpleName(),
                              name,
                              fields.stream()
                                  .map(Field::getName)
                                  .collect(Collectors.joining(", ")))));
    }

    private static JsonMappingException refusal(JsonParser json, String reason) {
      return MismatchedInputException.from(json, UncertainFact.class, reason);
    }
  }
}
