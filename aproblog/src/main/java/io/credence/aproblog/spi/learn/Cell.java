package io.credence.aproblog.spi.learn;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/** What a case says in one column: true, false, nothing, or the name of a head of a choice. */
public record Cell(String text, Kind kind) {

  /**
   * The column under which a case's cells may hold how many times it counts. No atom has this name.
   */
  public static final String WEIGHT = "";

  /** The cell for that column. */
  public static Cell weight(double times) {
    return new Cell(Double.toString(times), Kind.WORD);
  }

  /** The cells that speak of atoms. */
  public static Map<String, Cell> withoutWeight(Map<String, Cell> cells) {
    if (!cells.containsKey(WEIGHT)) {
      return cells;
    }
    Map<String, Cell> rest = new HashMap<>(cells);
    rest.remove(WEIGHT);
    return rest;
  }

  /** How the text reads if it names no head. */
  public enum Kind {
    TRUE,
    FALSE,
    UNKNOWN,
    WORD
  }

  /** The cells for a case's values: a Boolean is true or false, and anything else names a head. */
  public static Map<String, Cell> of(Map<String, ?> values) {
    Map<String, Cell> cells = new HashMap<>();
    values.forEach((name, value) -> cells.put(name, of(Objects.requireNonNull(value, name))));
    return cells;
  }

  private static Cell of(Object value) {
    if (value instanceof Boolean truth) {
      return new Cell(truth.toString(), truth ? Kind.TRUE : Kind.FALSE);
    }
    return value instanceof Cell cell ? cell : new Cell(value.toString(), Kind.WORD);
  }
}
