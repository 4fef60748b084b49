package io.credence.drools.internal.reasons;

import io.credence.drools.internal.translate.parse.Condition;
import io.credence.drools.internal.translate.parse.ConditionParser;
import io.credence.drools.internal.translate.parse.Construct;
import io.credence.drools.internal.translate.parse.Cursor;
import io.credence.drools.internal.translate.parse.RuleFile;
import io.credence.drools.internal.translate.parse.Token;
import io.credence.drools.internal.translate.write.Branches;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds what each rule of a rule base concludes or inserts. */
final class Producers {
  private Producers() {}

  /** All of them, in the order of the files and their lines. */
  static List<Producer> in(RuleBaseText text) {
    List<Producer> all = new ArrayList<>();
    for (RuleFile file : text.files) {
      List<Producer> own = new ArrayList<>();
      file.uncertainRules().forEach(rule -> addUncertain(rule, file, text, own));
      for (List<Token> statement : file.plainStatements) {
        if (statement.get(0).is("rule") && text.has(file, statement.get(1).unquoted())) {
          addOrdinary(statement, file, text, own);
        }
      }
      own.sort(Comparator.comparingInt(each -> each.place().line()));
      all.addAll(own);
    }
    return all;
  }

  private static void addUncertain(
      Construct.Rule rule, RuleFile file, RuleBaseText text, List<Producer> found) {
    boolean fact = rule.kind() == Construct.Kind.FACT;
    if (!fact && !(rule.kind() == Construct.Kind.RULE && text.has(file, rule.name().unquoted()))) {
      return;
    }
    List<Token> header = rule.header().kept().stream().flatMap(List::stream).toList();
    List<Condition> conditions = new ArrayList<>();
    conditions.add(Branches.withInherited(rule, text.scopeOf(file)));
    if (!rule.header().enabled().isEmpty()) {
      List<Token> enabled = new ArrayList<>(rule.header().enabled());
      enabled.add(0, enabled.get(0).replacedBy(Token.Kind.WORD, "eval"));
      conditions.add(new Condition.Computed(enabled, List.of()));
    }
    Construct.Label label = rule.label();
    boolean choice = rule.keys() != null || rule.heads().size() > 1;
    for (int at = 0; at < rule.heads().size(); at++) {
      Construct.Head head = rule.heads().get(at);
      List<Token> weight = label != null && choice ? label.arguments().get(at) : List.of();
      Class<?> type = text.classOf(head.typeName(), file).orElse(null);
      if (head.holds() && type != null) {
        List<Field> fields = FactGoal.fieldsOf(type);
        Map<String, List<Token>> values = new LinkedHashMap<>();
        for (int i = 0; fields.size() == head.arguments().size() && i < fields.size(); i++) {
          values.put(fields.get(i).getName(), head.arguments().get(i));
        }
        found.add(
            new Producer(
                file,
                rule.name().unquoted(),
                rule.first().place(),
                true,
                header,
                new Condition.And(conditions),
                new Producer.Product(head.type(), type, values, false, weight)));
      }
    }
  }

  private static void addOrdinary(
      List<Token> rule, RuleFile file, RuleBaseText text, List<Producer> found) {
    int then = Expressions.indexOf(rule, "then");
    if (then < 0) {
      return;
    }
    int when = Expressions.indexOf(rule.subList(0, then), "when");
    List<Token> header = rule.subList(2, when < 0 ? then : when);
    Condition conditions = conditionsOf(rule.get(1).unquoted(), file, text);
    List<Token> consequence = rule.subList(then + 1, rule.size());
    for (Producer.Product product : new InsertCalls(consequence, file, text).products()) {
      found.add(
          new Producer(
              file,
              rule.get(1).unquoted(),
              rule.get(0).place(),
              false,
              header,
              conditions,
              product));
    }
  }

  /** An ordinary rule's conditions, after those of the rules that it extends. */
  private static @Nullable Condition conditionsOf(String name, RuleFile file, RuleBaseText text) {
    Cursor in =
        text.scopeOf(file).files().stream()
            .flatMap(each -> each.ordinaryRules.stream())
            .filter(rule -> rule.name().unquoted().equals(name))
            .map(rule -> rule.header().fork())
            .findFirst()
            .orElse(null);
    if (in == null) {
      return null;
    }
    Condition inherited =
        in.accept("extends")
            ? conditionsOf(in.next().unquoted(), file, text)
            : new Condition.And(List.of());
    while (!in.accept("when") && !in.sees("then") && !in.atEnd()) {
      in.next();
    }
    in.accept(":");
    Condition own = ConditionParser.tryToParse(in).orElse(null);
    return inherited == null || own == null ? null : new Condition.And(List.of(inherited, own));
  }
}
