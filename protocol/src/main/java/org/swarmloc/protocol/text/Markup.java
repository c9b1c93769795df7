package org.swarmloc.protocol.text;

/** Keeps users' text as text in XML and HTML. */
public final class Markup {
  private Markup() {}

  /** Safe between tags and inside a quoted attribute. */
  public static String escape(String text) {
    return Ids.printable(text)
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replace("'", "&#39;");
  }
}
