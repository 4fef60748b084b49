package io.credence.aproblog.spi.text;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** The conventions that a file's unambiguous values follow, column by column. */
public final class Clues<T> {
  private final Map<String, Set<T>> byColumn = new HashMap<>();
  private final Set<T> inFile = new HashSet<>();

  /** Notes that a value in this column follows this convention. */
  public void add(String column, T convention) {
    byColumn.computeIfAbsent(column, unused -> new HashSet<>()).add(convention);
    inFile.add(convention);
  }

  /** Those seen in this column or, if it shows none, in the whole file. */
  public Set<T> around(String column) {
    return byColumn.getOrDefault(column, inFile);
  }
}
