package org.swarmloc.protocol.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;

/**
 * Reads UTF-8, and any byte that is not valid in it as Windows-1252, the code page in which Western
 * spreadsheets save. Deciding byte by byte needs no second pass, so it works on a pipe. Bytes that
 * make no Western text become {@link Ids#UNDECODED}, which is harmless in a column that is ignored
 * and refused in one that is used.
 */
final class Utf8OrWesternReader extends Reader {
  private static final int BUFFER_SIZE = 8192;
  private static final char LAST_ASCII = 0x7F;
  private static final Charset WESTERN = Charset.forName("windows-1252");

  private final InputStream in;
  private final CharsetDecoder utf8 = UTF_8.newDecoder();
  private final ByteBuffer bytes = ByteBuffer.allocate(BUFFER_SIZE).flip();
  private final CharBuffer chars = CharBuffer.allocate(BUFFER_SIZE).flip();
  private final byte[] chunk = new byte[BUFFER_SIZE];
  private char[] recent = new char[2];
  private boolean ended;

  Utf8OrWesternReader(InputStream in) {
    this.in = in;
  }

  @Override
  public int read(char[] target, int offset, int length) throws IOException {
    while (!chars.hasRemaining()) {
      if (ended) {
        return -1;
      }
      refill();
    }
    int count = Math.min(length, chars.remaining());
    chars.get(target, offset, count);
    return count;
  }

  private void refill() throws IOException {
    bytes.compact();
    int count = in.read(chunk, 0, bytes.remaining());
    ended = count < 0;
    bytes.put(chunk, 0, Math.max(count, 0)).flip();
    chars.clear();
    while (utf8.decode(bytes, chars, ended).isError()) {
      chars.put(western(bytes.get()));
    }
    recent = new char[] {before(1), before(2)};
    chars.flip();
  }

  /**
   * Western words have few accents in a row; other scripts' code pages give long runs and signs.
   */
  private char western(byte stray) {
    char c = new String(new byte[] {stray}, WESTERN).charAt(0);
    boolean plausible =
        before(1) <= LAST_ASCII
            || (before(2) <= LAST_ASCII && Character.isLetter(before(1)) && Character.isLetter(c));
    return plausible ? c : Ids.UNDECODED;
  }

  /** The character decoded one or two places back. */
  private char before(int places) {
    int index = chars.position() - places;
    return index >= 0 ? chars.get(index) : recent[-index - 1];
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
