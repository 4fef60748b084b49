package io.credence.drools.spi.session;

import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.learn.CaseAtoms;
import io.credence.drools.spi.fact.FactShape;
import io.credence.drools.spi.fact.FactText;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What the columns of a case mean in its session. */
record SessionColumns(SessionProgram live, SessionAtoms atoms) implements CaseAtoms {

  @Override
  public List<Atom> named(String column) {
    return atoms.named(column).stream().filter(Atom::isDefined).toList();
  }

  /**
   * The facts of the column's type, by the one field in which they differ. {@code Route(1)} keeps
   * to those whose first field is 1. A lone fact goes by its last text, lest an id name it.
   */
  @Override
  public Map<String, Atom> heads(String column) {
    List<Atom> all =
        named(column.split("\\(", -1)[0]).stream()
            .filter(
                atom ->
                    !column.contains("(")
                        || SessionAtoms.begins(FactText.whole(live.factOf(atom)), column))
            .toList();
    List<@Nullable Object[]> values =
        all.stream().map(live::factOf).map(fact -> FactShape.of(fact).values(fact)).toList();
    int[] telling =
        IntStream.range(0, values.stream().mapToInt(each -> each.length).min().orElse(0))
            .filter(field -> tells(field, values))
            .toArray();
    Map<String, Atom> heads = new TreeMap<>();
    if (telling.length > 1 && all.size() > 1) {
      return heads;
    }
    for (int i = 0; telling.length > 0 && i < all.size(); i++) {
      heads.put(text(values.get(i)[telling[telling.length - 1]]), all.get(i));
    }
    return heads.size() == all.size() ? heads : Map.of();
  }

  private static boolean tells(int field, List<@Nullable Object[]> values) {
    Object first = values.get(0)[field];
    return values.size() == 1
        ? first instanceof String || first instanceof Enum
        : values.stream().anyMatch(each -> !Objects.equals(each[field], first));
  }

  private static String text(@Nullable Object value) {
    return value instanceof String text ? text : FactText.of(value);
  }
}
