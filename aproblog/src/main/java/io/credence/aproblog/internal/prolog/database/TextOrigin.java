package io.credence.aproblog.internal.prolog.database;

import io.credence.aproblog.Place;
import io.credence.aproblog.internal.prolog.syntax.Parser;
import io.credence.aproblog.internal.prolog.syntax.ProgramText;
import io.credence.aproblog.internal.prolog.syntax.TermWriter;
import io.credence.aproblog.spi.ground.Origin;

/**
 * The origin of a clause with one instance. There can be millions, so it is only a span of text.
 */
record TextOrigin(ProgramText source, int start, int end) implements Origin {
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
