package io.credence.drools;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** A random condition that can be written as DRL, and judged directly in one possible world. */
sealed interface Formula {

  String drl();

  /** Whether this matches in some way after which {@code rest} holds. A world lists each type. */
  boolean holds(
      Map<String, List<Integer>> world,
      Map<String, Integer> bound,
      Predicate<Map<String, Integer>> rest);

  /** {@code Type( $variable : n, n operator other )}; the operator may be empty. */
  record Match(String type, String variable, String operator, String other) implements Formula {
    @Override
    public String drl() {
      String test = operator.isEmpty() ? "" : ", n " + operator + " " + other;
      return "%s( %s : n%s )".formatted(type, variable, test);
    }

    boolean accepts(int n, Map<String, Integer> bound) {
      return switch (operator) {
        case "==" -> n == bound.get(other);
        case "!=" -> n != bound.get(other);
        case "<" -> n < bound.get(other);
        default -> true;
      };
    }

    @Override
    public boolean holds(
        Map<String, List<Integer>> world,
        Map<String, Integer> bound,
        Predicate<Map<String, Integer>> rest) {
      for (int n : world.get(type)) {
        Map<String, Integer> more = new HashMap<>(bound);
        more.put(variable, n);
        if (accepts(n, bound) && rest.test(more)) {
          return true;
        }
      }
      return false;
    }
  }

  /** Its parts, joined by {@code and}. */
  record All(List<Formula> parts) implements Formula {
    @Override
    public String drl() {
      return parts.stream().map(Formula::drl).collect(Collectors.joining(" and ", "( ", " )"));
    }

    @Override
    public boolean holds(
        Map<String, List<Integer>> world,
        Map<String, Integer> bound,
        Predicate<Map<String, Integer>> rest) {
      if (parts.isEmpty()) {
        return rest.test(bound);
      }
      All others = new All(parts.subList(1, parts.size()));
      return parts.get(0).holds(world, bound, more -> others.holds(world, more, rest));
    }
  }

  /** A construct whose variables stay inside it. {@code second} is null where it has one part. */
  record Closed(String keyword, Formula first, Formula second) implements Formula {
    @Override
    public String drl() {
      return switch (keyword) {
        case "or" -> "( " + first.drl() + " or " + second.drl() + " )";
        case "forall" -> "forall( " + first.drl() + (second == null ? "" : second.drl()) + " )";
        default -> keyword + " " + first.drl();
      };
    }

    @Override
    public boolean holds(
        Map<String, List<Integer>> world,
        Map<String, Integer> bound,
        Predicate<Map<String, Integer>> rest) {
      boolean some = first.holds(world, bound, more -> true);
      boolean holds =
          switch (keyword) {
            case "not" -> !some;
            case "exists" -> some;
            case "or" -> some || second.holds(world, bound, more -> true);
            default ->
                second != null
                    ? !first.holds(world, bound, more -> !second.holds(world, more, all -> true))
                    : first instanceof Match each
                        && world.get(each.type()).stream().allMatch(n -> each.accepts(n, bound));
          };
      return holds && rest.test(bound);
    }
  }

  /** Makes formulas over the ordinary type Mark and the uncertain types Hot and Wet. */
  final class Generator {
    private final Random random;
    private int variables;

    Generator(Random random) {
      this.random = random;
    }

    All conjunction(List<String> outer, int depth) {
      List<String> scope = new ArrayList<>(outer);
      List<Formula> parts = new ArrayList<>();
      for (int count = 1 + random.nextInt(2); count > 0; count--) {
        parts.add(part(scope, depth));
      }
      return new All(parts);
    }

    private Formula part(List<String> scope, int depth) {
      List<String> inner = new ArrayList<>(scope);
      return switch (depth == 0 ? 0 : random.nextInt(9)) {
        case 3, 4 -> new Closed("not", conjunction(scope, depth - 1), null);
        case 5 -> new Closed("exists", conjunction(scope, depth - 1), null);
        case 6 -> new Closed("or", conjunction(scope, depth - 1), conjunction(scope, depth - 1));
        case 7 -> new Closed("forall", match(inner, 3), match(inner, 2));
        case 8 -> new Closed("forall", match(inner, 2), null);
        default -> match(scope, 3);
      };
    }

    private Match match(List<String> scope, int types) {
      String type = List.of("Hot", "Wet", "Mark").get(random.nextInt(types));
      String operator = List.of("", "==", "==", "!=", "<").get(random.nextInt(5));
      String other = scope.get(random.nextInt(scope.size()));
      scope.add("$v" + ++variables);
      return new Match(type, "$v" + variables, operator, other);
    }
  }
}
