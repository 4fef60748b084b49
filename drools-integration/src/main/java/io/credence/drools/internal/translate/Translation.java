package io.credence.drools.internal.translate;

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
    String name = file.source.baseName() + (file.source.isPlain() ? "" : ".drl");
    boolean named = !file.packageName.equals(RuleFile.DEFAULT_PACKAGE);
    return (named ? file.packageName.replace('.', '/') + "/" : "") + name;
  }

  /** Whether the file has windows or events that expire, which need Drools' stream mode. */
  public boolean needsStreamMode() {
    return file.streams;
  }

  /** The labels, in the order of the text. */
  public List<LabelSpan> labels() {
    return file.uncertainRules().stream()
        .flatMap(rule -> Optional.ofNullable(rule.label()).map(l -> LabelSpan.of(rule, l)).stream())
        .toList();
  }

  /** The line of the source that a line of the DRL stands for, or 0 if there is none. */
  public int sourceLine(int drlLine) {
    return drlLine < 1 || drlLine > lines.size() ? 0 : lines.get(drlLine - 1);
  }

  /** The fields of a type, named as this file would name it; empty if it is unknown. */
  public Optional<List<String>> fieldsOf(String type) {
    return scope.type(type).map(RuleType::fieldNames);
  }

  /** What to do about a type that this file names and Drools cannot find. */
  public String remedyForUnknownType(String type) {
    return scope.remedyFor(type);
  }
}
