package io.credence.drools.internal.reasons;

import io.credence.drools.Evidence;
import io.credence.drools.LabelValue;
import io.credence.drools.Uncertain;
import io.credence.drools.internal.reasons.Producer.Product;
import io.credence.drools.internal.translate.parse.RuleFile;
import io.credence.drools.internal.translate.parse.Token;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads what a consequence inserts: {@code new T( ... )}, or a local variable that was given one
 * and then set up with setters. Anything else is a product of an unknown type.
 */
final class InsertCalls {
  private static final Set<String> INSERTS = Set.of("insert", "insertLogical", "insertAsync");
  private static final Set<String> BRANCHES =
      Set.of("if", "for", "while", "switch", "return", "try", "foreach");

  private final List<Token> tokens;
  private final RuleFile file;
  private final RuleBaseText text;

  InsertCalls(List<Token> consequence, RuleFile file, RuleBaseText text) {
    this.tokens = consequence;
    this.file = file;
    this.text = text;
  }

  List<Product> products() {
    List<Product> found = new ArrayList<>();
    for (int at = 0; at + 1 < tokens.size(); at++) {
      Token token = tokens.get(at);
      if (INSERTS.contains(token.text()) && tokens.get(at + 1).is("(")) {
        List<List<Token>> arguments = argumentsAt(tokens, at + 1);
        // StringBuilder has an insert too, with two arguments.
        if (arguments.size() == 1 || (arguments.size() > 1 && !isMember(at))) {
          found.add(product(arguments.get(0), at));
        }
      } else if ((token.is("drools") || token.is("kcontext")) && !tokens.get(at + 1).is(".")) {
        found.add(new Product(List.of(token), null, Map.of(), true));
      }
    }
    return found;
  }

  private boolean isMember(int at) {
    return at > 0 && tokens.get(at - 1).is(".");
  }

  private Product product(List<Token> argument, int call) {
    boolean conditional =
        tokens.subList(0, call).stream().anyMatch(t -> BRANCHES.contains(t.text()));
    Token first = argument.get(0);
    int open = Expressions.indexOf(argument, "(");
    boolean oneCall = open > 1 && Token.afterBracket(argument, open) == argument.size();
    if (oneCall && first.is("new")) {
      Class<?> type = classOf(argument.subList(1, open));
      if (type != null) {
        Map<String, List<Token>> values =
            ConstructorFields.of(type, argumentsAt(argument, open), text.rules);
        return new Product(argument, type, unchanged(values, call), conditional);
      }
    } else if (oneCall && open > 2 && argument.get(open - 2).is(".")) {
      Class<?> owner = classOf(argument.subList(0, open - 2));
      if (owner == Uncertain.class) {
        return product(argumentsAt(argument, open).get(0), call);
      } else if (owner == Evidence.class || owner == LabelValue.class) {
        return new Product(argument, owner, Map.of(), conditional);
      } else if (owner != null) {
        return new Product(
            argument, madeBy(owner, argument.get(open - 1).text()), Map.of(), conditional);
      }
    } else if (argument.size() == 1 && first.text().startsWith("\"")) {
      return new Product(argument, String.class, Map.of(FactGoal.WHOLE, argument), conditional);
    } else if (argument.size() == 1 && first.isWord()) {
      return local(first, call, conditional);
    }
    return new Product(argument, null, Map.of(), conditional);
  }

  /** The class of what a static method gives, if it can be no other. */
  private static @Nullable Class<?> madeBy(Class<?> owner, String method) {
    List<Class<?>> results =
        Stream.of(owner.getMethods())
            .filter(each -> each.getName().equals(method))
            .<Class<?>>map(each -> each.getReturnType())
            .distinct()
            .toList();
    return results.equals(List.of(owner)) && Modifier.isFinal(owner.getModifiers()) ? owner : null;
  }

  private @Nullable Class<?> classOf(List<Token> name) {
    return text.classOf(Token.join(name).replace(" ", "").replace("<>", ""), file).orElse(null);
  }

  /** A variable that is assigned once. Its fields are known if nothing but setters touches it. */
  private Product local(Token name, int call, boolean conditional) {
    Product made = null;
    Map<String, List<Token>> values = new LinkedHashMap<>();
    boolean known = !conditional;
    for (int at = 0; at + 3 < call; at++) {
      if (!tokens.get(at).is(name.text()) || isMember(at)) {
        continue;
      }
      String member = tokens.get(at + 2).text();
      if (tokens.get(at + 1).is("=") && !member.equals("=")) {
        int open = at + Expressions.indexOf(tokens.subList(at, call), "(");
        int end = open < at ? at : Token.afterBracket(tokens, open);
        if (made != null || !member.equals("new") || open < at || tokens.get(end).is(".")) {
          return new Product(List.of(name), null, Map.of(), conditional);
        }
        made = product(tokens.subList(at + 2, end), call);
        values.putAll(made.values());
      } else if (made != null && member.matches("set\\p{Lu}.*") && tokens.get(at + 3).is("(")) {
        List<List<Token>> arguments = argumentsAt(tokens, at + 3);
        String field = Character.toLowerCase(member.charAt(3)) + member.substring(4);
        known &= arguments.size() == 1;
        values.put(field, arguments.isEmpty() ? List.of() : arguments.get(0));
      } else {
        known &= member.matches("(get|is)\\p{Lu}.*");
      }
    }
    return new Product(
        List.of(name),
        made == null ? null : made.type(),
        known ? unchanged(values, call) : Map.of(),
        conditional);
  }

  /** Where the consequence changes a fact first, what a getter gives now proves nothing. */
  private Map<String, List<Token>> unchanged(Map<String, List<Token>> values, int call) {
    boolean changes =
        tokens.subList(0, call).stream()
            .anyMatch(token -> token.is("modify") || token.is("update"));
    Map<String, List<Token>> kept = new LinkedHashMap<>(values);
    kept.values().removeIf(value -> changes && Expressions.indexOf(value, ".") >= 0);
    return kept;
  }

  private static List<List<Token>> argumentsAt(List<Token> tokens, int open) {
    return Token.atCommas(tokens.subList(open + 1, Token.afterBracket(tokens, open) - 1));
  }
}
