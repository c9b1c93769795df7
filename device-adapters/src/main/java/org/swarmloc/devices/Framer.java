package org.swarmloc.devices;

/**
 * Cuts a stream into frames. It holds a bounded number of bytes whatever comes, and finds the next
 * frame after noise.
 */
public interface Framer {
  /** Takes a framer's results. */
  interface Output {
    void frame(byte[] bytes);

    /** Counts bytes that made no frame; see {@link BadFrameException}. */
    void skip(String reason, String detail);
  }

  void accept(byte next, Output out);

  /** Ends a stream or a message. The framer is then as new. */
  void end(Output out);

  /** Whether a capture may be in any encoding of text, and have a time before each line. */
  default boolean isText() {
    return false;
  }

  /**
   * Lines of up to 4 KiB, however they end.
   *
   * @param starts ASCII that begins a frame wherever it stands, even with no line end before it
   */
  static Framer lines(String... starts) {
    return new TextFramer(TextFramer.MAX_LINE, false, starts);
  }

  /**
   * As {@link #lines}, but a frame that opens a brace ends where that closes. So JSON objects may
   * span indented lines, stand in an array, or follow each other with nothing between.
   */
  static Framer objects(int maxBytes, String... starts) {
    return new TextFramer(maxBytes, true, starts);
  }
}
