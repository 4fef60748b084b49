package io.credence.beta;

import static org.assertj.core.api.Assertions.assertThat;

import java.beans.Introspector;
import java.beans.PropertyDescriptor;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ValuesTest {

  static List<Object> readByRules() {
    return List.of(
        Beta.of(9, 3),
        Opinion.of(0.6, 0.3, 0.1, 0.2),
        new Interval(0.9, 0.1, 0.4),
        new Choice<>("block", -3, 0.2, 1));
  }

  static Stream<Object> all() {
    return Stream.concat(
        readByRules().stream(),
        Stream.of(
            Dirichlet.of(1, 2),
            Label.exclusive(0.2, 0.3),
            Moments.of(0.3, 0.01),
            Decision.of("a", 1, 2),
            Semiring.beta()));
  }

  @ParameterizedTest
  @MethodSource("all")
  void survivesSerialisation(Object value) throws Exception {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(value);
    }
    Object copy = new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
    assertThat(copy).isEqualTo(value).hasSameHashCodeAs(value);
  }

  @ParameterizedTest
  @MethodSource("readByRules")
  void eachGetterMirrorsItsAccessor(Object value) throws Exception {
    List<PropertyDescriptor> properties =
        Stream.of(Introspector.getBeanInfo(value.getClass(), Object.class).getPropertyDescriptors())
            .filter(property -> property.getReadMethod().getName().startsWith("get"))
            .toList();
    assertThat(properties).hasSizeGreaterThan(2);
    for (PropertyDescriptor property : properties) {
      assertThat(property.getReadMethod().invoke(value))
          .isEqualTo(value.getClass().getMethod(property.getName()).invoke(value));
    }
  }
}
