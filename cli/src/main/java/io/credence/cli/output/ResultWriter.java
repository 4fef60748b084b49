package io.credence.cli.output;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.util.JsonGeneratorDelegate;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.nio.charset.StandardCharsets;
import java.util.function.Supplier;

/** Where a command's results go. It knows what made them, so that no JSON leaves without that. */
public final class ResultWriter extends BufferedWriter {
  private final Supplier<Provenance> provenance;

  /** Writes UTF-8 to {@code out}. */
  public ResultWriter(OutputStream out, Supplier<Provenance> provenance) {
    super(new OutputStreamWriter(out, StandardCharsets.UTF_8), 1 << 16);
    this.provenance = provenance;
  }

  /** The generator, but with the provenance as the last member of its outermost object. */
  JsonGenerator withProvenance(JsonGenerator json) {
    return new JsonGeneratorDelegate(json) {
      @Override
      public void writeEndObject() throws IOException {
        if (getOutputContext().getNestingDepth() == 1) {
          provenance.get().write(json);
        }
        super.writeEndObject();
      }
    };
  }
}
