package io.credence.aproblog.spi.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.credence.aproblog.InputException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SourceTextTest {
  private static final String TEXT = "0.3::café('5 €').\nquery(café(_)).\n";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void byteOrderMarkNamesTheEncodingAndIsDropped(String encoding) throws IOException {
    assertThat(SourceText.decode("f", ("\uFEFF" + TEXT).getBytes(encoding))).isEqualTo(TEXT);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "windows-1252"})
  void encodingIsFoundWithoutAMark(String encoding) throws IOException {
    assertThat(SourceText.decode("f", TEXT.getBytes(encoding))).isEqualTo(TEXT);
  }

  @Test
  void everyLineEndBecomesALineFeed() {
    assertThat(SourceText.decode("f", "a\r\nb\rc\n\u001A".getBytes(UTF_8))).isEqualTo("a\nb\nc\n");
  }

  @Test
  void emptyFileIsEmptyText() {
    assertThat(SourceText.decode("f", new byte[0])).isEmpty();
  }

  @Test
  void damagedUtf8IsRefusedAtTheBadCharacter() {
    byte[] mixed = "\u00EF\u00BB\u00BFcaf\u00C3\u00A9\nth\u00E9 vert".getBytes(ISO_8859_1);
    assertThatThrownBy(() -> SourceText.decode("f", mixed)).hasMessageStartingWith("f:2:3: ");
  }

  @ParameterizedTest
  @CsvSource({"windows-1250,Łódź", "windows-1251,Москва", "GBK,北京市", "windows-31j,東京タワー"})
  void namedCodePageReadsItsOwnFilesAndLeavesUnicodeAlone(Charset codePage, String city) {
    for (Charset saved : List.of(codePage, UTF_8)) {
      List<String> warnings = new ArrayList<>();
      assertThat(SourceText.decode("f", city.getBytes(saved), Optional.of(codePage), warnings::add))
          .isEqualTo(city);
      assertThat(warnings).isEmpty();
    }
  }

  @Test
  void codePageIsNeverAssumedInSilence() throws IOException {
    List<String> warnings = new ArrayList<>();
    SourceText.decode(
        "f", "id,city\n1,Plzeň".getBytes("windows-1250"), Optional.empty(), warnings::add);
    assertThat(warnings)
        .singleElement()
        .asString()
        .startsWith("f:2:3: warning: ")
        .contains("\"Plzeò\"", "--encoding");
  }

  @Test
  void binaryDataIsRefused() {
    byte[] noise = new byte[2000];
    new Random(1).nextBytes(noise);
    assertThatThrownBy(() -> SourceText.decode("f", noise)).hasMessageContaining("as plain text");
    assertThatThrownBy(() -> SourceText.decode("f", new byte[] {'P', 'K', 3, 4}))
        .hasMessageContaining("workbook");
  }

  @Test
  void missingFileGetsASuggestion() throws IOException {
    Path meant = Files.writeString(folder.resolve("fraud.udrl"), "");
    assertThatThrownBy(() -> SourceText.read(folder.resolve("fruad.udrl")))
        .isInstanceOf(InputException.class)
        .hasMessageEndingWith("Did you mean " + meant + "?");
  }

  @Test
  void folderIsRefused() {
    assertThatThrownBy(() -> SourceText.read(folder)).hasMessageContaining("is a folder");
  }

  @Test
  void oversizedFileIsRefused() throws IOException {
    Path large = folder.resolve("large.pl");
    try (RandomAccessFile sparse = new RandomAccessFile(large.toFile(), "rw")) {
      sparse.setLength(513L << 20);
    }
    assertThatThrownBy(() -> SourceText.read(large)).hasMessageContaining("over 512 MB");
  }
}
