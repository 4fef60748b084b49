package io.credence.drools.spi.build;

import io.credence.aproblog.Place;
import io.credence.drools.internal.translate.check.ExactProperty;
import io.credence.drools.internal.translate.check.PackageScope;
import io.credence.drools.internal.translate.check.RuleChecks;
import io.credence.drools.internal.translate.check.RuleType;
import io.credence.drools.internal.translate.check.TakenNames;
import io.credence.drools.internal.translate.parse.Cursor;
import io.credence.drools.internal.translate.parse.DrlLexer;
import io.credence.drools.internal.translate.parse.LabelSpan;
import io.credence.drools.internal.translate.parse.RuleFile;
import io.credence.drools.internal.translate.parse.Token;
import io.credence.drools.spi.source.RuleWarning;
import io.credence.drools.spi.source.Source;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Plain DRL for one source. Each of the source's lines keeps its number; the further branches of an
 * {@code or}, and the rules that Credence adds, come after the last.
 */
public final class Translation {
  private final RuleFile file;
  private final PackageScope scope;
  private final String drl;
  private final List<Integer> lines;

  Translation(RuleFile file, PackageScope scope, String drl, List<Integer> lines) {
    this.file = file;
    this.scope = scope;
    this.drl = drl;
    this.lines = lines;
  }

  /** What was translated. */
  public Source source() {
    return file.source;
  }

  /** The DRL, which needs Credence on the class path and no call to it. */
  public String drl() {
    return drl;
  }

  /** The package that Drools puts the rules in. */
  public String packageName() {
    return file.packageName;
  }

  /** Where the DRL belongs among resources: in its package's folder, with a name ending in .drl. */
  public String resourcePath() {
    return file.resourcePath();
  }

  /** Whether the file has windows or events that expire, which need Drools' stream mode. */
  public boolean needsStreamMode() {
    return file.streams;
  }

  /** Where the file says that it belongs to a rule unit, if it does. */
  public Optional<Place> unitStatement() {
    return Optional.ofNullable(file.unit).map(unit -> unit.name().place());
  }

  /** What builds in this file, but is probably not what its author meant. */
  public List<RuleWarning> warnings() {
    return scope.warningsIn(file);
  }

  /** The labels, in the order of the text. */
  public List<LabelSpan> labels() {
    return LabelSpan.in(file);
  }

  /** The line of the source that a line of the DRL stands for, or 0 if there is none. */
  public int sourceLine(int drlLine) {
    return drlLine < 1 || drlLine > lines.size() ? 0 : lines.get(drlLine - 1);
  }

  /**
   * The user's place of some text, at or after a line of the source; the line itself if the text is
   * not there. Each piece of {@code trail} is looked for after the one before, as whole tokens.
   */
  public Place locate(int line, List<String> trail) {
    Cursor in = follow(line, trail);
    return in.atEnd() || trail.isEmpty() ? file.source.place(line, 0) : in.peek().place();
  }

  /** The type of the pattern around the text that {@link #locate} finds. */
  public String patternAround(int line, List<String> trail) {
    Cursor in = follow(line, trail);
    int back = 0;
    for (int depth = 1; depth > 0 && back < in.position(); ) {
      Token token = in.peek(- ++back);
      depth += token.closes() ? 1 : token.opens() ? -1 : 0;
    }
    return in.peek(-back - 1).text();
  }

  /** A piece does not match where it is being bound, unless it includes the colon. */
  private Cursor follow(int line, List<String> trail) {
    Cursor in = new Cursor(file.tokens, 0);
    while (!in.atEnd() && in.peek().line() < line) {
      in.next();
    }
    for (String piece : trail) {
      List<Token> wanted = DrlLexer.tokens(new Source("", piece));
      String[] texts =
          wanted.stream().limit(wanted.size() - 1L).map(Token::text).toArray(String[]::new);
      while (!in.atEnd() && (!in.sees(texts) || in.peek(texts.length).is(":"))) {
        in.next();
      }
    }
    return in;
  }

  /** What a pattern on this type can read; nothing if the type is unknown. */
  public List<String> propertiesOf(String typeName) {
    List<String> names = new ArrayList<>();
    scope.type(typeName).ifPresent(type -> names.addAll(type.fieldNames()));
    if (scope.isUncertain(typeName)) {
      names.addAll(RuleChecks.RESULTS);
      if (ExactProperty.isOf(typeName, scope)) {
        names.add(ExactProperty.NAME);
      }
    }
    return names;
  }

  /** The class of Java's or Drools' own that this name means here, since nothing else has it. */
  Optional<String> builtIn(String typeName) {
    String simple = typeName.replaceFirst(".*[.$]", "");
    Optional<RuleType> known = scope.type(simple);
    return TakenNames.owner(simple)
        .filter(owner -> simple.equals(typeName) || owner.equals(typeName))
        .filter(
            owner ->
                known.isEmpty()
                    || (known.get() instanceof RuleType.Loaded loaded
                        && loaded.type().getName().equals(owner)));
  }

  /** Whether this is the name of an uncertain type. */
  public boolean isUncertain(String typeName) {
    return scope.isUncertain(typeName);
  }

  /** What to do about a type that this file names and Drools cannot find. */
  public String remedyForUnknownType(String type) {
    return scope.remedyFor(type);
  }
}
