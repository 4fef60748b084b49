package io.credence.aproblog.internal.syntax;

import java.util.List;

/** A parsed program: its clauses and directives, in the order of the text. */
public record Script(Source source, List<Clause> clauses) {}
