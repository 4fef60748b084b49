package io.credence.cli.facts.scalar;

import io.credence.aproblog.spi.text.WrittenNumbers.DecimalMark;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/**
 * What the user has said about the fact files, for where they do not speak for themselves.
 *
 * @param decimalMark how to read {@code 1,234} and {@code 1.234}
 * @param dateOrder how to read {@code 03/04/2025}
 * @param epochUnit how to read {@code 86400000} as a date
 * @param skippedFields fields and columns to leave out, where the type does not have them
 * @param skipsUnknown whether to leave out all that the type does not have
 * @param skipsWhole recognises the names of the types, files and globals to leave out
 */
public record Notation(
    Optional<DecimalMark> decimalMark,
    Optional<DateOrder> dateOrder,
    Optional<EpochUnit> epochUnit,
    Set<String> skippedFields,
    boolean skipsUnknown,
    Predicate<String> skipsWhole) {

  /** What the options say, which leave out no whole type. */
  public Notation(
      Optional<DecimalMark> decimalMark,
      Optional<DateOrder> dateOrder,
      Optional<EpochUnit> epochUnit,
      Set<String> skippedFields,
      boolean skipsUnknown) {
    this(decimalMark, dateOrder, epochUnit, skippedFields, skipsUnknown, name -> false);
  }

  /** This, leaving out these fields too, and these types, files and globals. */
  public Notation skipping(Set<String> fields, Predicate<String> whole) {
    Set<String> all = new HashSet<>(skippedFields);
    all.addAll(fields);
    return new Notation(decimalMark, dateOrder, epochUnit, all, skipsUnknown, whole);
  }

  /** Nothing said: each file must speak for itself. */
  public static final Notation UNSTATED =
      new Notation(Optional.empty(), Optional.empty(), Optional.empty(), Set.of(), false);

  /** What a date that is one number counts since 1970. */
  public enum EpochUnit {
    SECONDS,
    MILLISECONDS
  }

  /** The order of a date that is all numbers and ends in its year. */
  public enum DateOrder {
    DAY_FIRST,
    MONTH_FIRST
  }

  /** Whether to leave out this field, which its type does not have. */
  public boolean skips(String field) {
    return skipsUnknown || names(field);
  }

  /** Whether the user has named this field as one to leave out. */
  public boolean names(String field) {
    return skippedFields.stream()
        .anyMatch(name -> LooseNames.key(name).equals(LooseNames.key(field)));
  }
}
