package io.credence.aproblog.spi.replay;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** One list of a record, whose items the others refer to by position. */
final class Numbering<T> {
  final List<Members> written = new ArrayList<>();
  private final Map<T, Integer> numbers = new HashMap<>();
  private final Function<T, Members> writer;

  Numbering(Function<T, Members> writer) {
    this.writer = writer;
  }

  /** The item's position. A new one is written first. */
  int of(T item) {
    return numbers.computeIfAbsent(
        item,
        absent -> {
          written.add(writer.apply(item));
          return written.size() - 1;
        });
  }

  List<Integer> of(List<T> items) {
    return items.stream().map(this::of).toList();
  }
}
