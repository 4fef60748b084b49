package io.credence.aproblog.internal.grounder;

import io.credence.aproblog.Place;
import io.credence.aproblog.internal.ground.Origin;
import io.credence.aproblog.internal.syntax.Parser;
import io.credence.aproblog.internal.syntax.Source;
import io.credence.aproblog.internal.syntax.TermWriter;

/** The origin of a plain fact. A program can have millions, so each is only a span of its text. */
record FactOrigin(Source source, int start, int end) implements Origin {
  @Override
  public String name() {
    return TermWriter.name(
        Parser.parse(source.name(), source.text().substring(start, end)).clause(0));
  }

  @Override
  public Place place() {
    return source.place(start);
  }
}
