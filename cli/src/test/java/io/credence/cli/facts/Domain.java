package io.credence.cli.facts;

import io.credence.drools.BaseRate;
import io.credence.drools.UncertainFact;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.Date;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** Classes as users write them. */
public final class Domain {
  private Domain() {}

  /** An enum. */
  public enum Tier {
    GOLD,
    BASIC_PLUS
  }

  /** A nested value. */
  public record Address(String city, int floor) {}

  /** Nested objects and collections. */
  public record Customer(
      Tier tier,
      Address homeAddress,
      List<Address> past,
      Set<Tier> offers,
      Map<String, Double> limits,
      int[] codes) {}

  /** Numbers. */
  public record Price(String item, double value, int count) {}

  /** Numbers that may be absent. */
  public record Balance(Long account, BigDecimal total) {}

  /** A date. */
  public record Visit(int id, LocalDate day) {}

  /** Times. */
  public record Call(Instant at, LocalDateTime local, LocalTime time, Date legacy) {}

  /** A field that must never be filled from a file. */
  public record Plugin(Class<?> kind, Object anything) {}

  /** What rules match. */
  public interface Animal {}

  /** What files give. */
  public record Dog(String name) implements Animal {}

  /** Imported by the rules, but no fact. */
  public record Mailer(String to) {}

  /** Has a namesake among the declared types. */
  public record Order(int id) {}

  /** No setters, and the parameters in another order than the fields. */
  public static final class Transfer {
    public final int source;
    public final int target;

    public Transfer(int to, int from) {
      if (to < 0) {
        throw new IllegalArgumentException("no such account");
      }
      source = from;
      target = to;
    }
  }

  /** A bean. */
  public static final class Loan {
    public int years;
    public int rate = 5;
    public boolean approved;
    private String holder;
    private int cachedHash;

    public String getHolder() {
      return holder;
    }

    public void setHolder(String holder) {
      this.holder = holder.toUpperCase(Locale.ROOT);
    }
  }

  /** An uncertain type. */
  @BaseRate(0.1)
  public static final class Lost extends UncertainFact {
    public int card;
  }
}
