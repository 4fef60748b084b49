package io.credence.cli.output;

import java.io.IOException;
import java.io.Writer;

/** The forms that results are printed in. */
public enum Format {
  TABLE,
  JSON,
  CSV;

  /** Prints the outcome in this form. */
  public void write(Outcome outcome, Writer out) throws IOException {
    switch (this) {
      case TABLE -> TableOutput.write(outcome, out);
      case JSON -> JsonOutput.write(outcome, out);
      case CSV -> CsvOutput.write(outcome, out);
    }
  }
}
