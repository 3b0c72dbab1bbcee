package tandem.cli.output;

/** Tells the user of something that was assumed or passed over. */
public final class Notes {
  public static final String PREFIX = "tandem: note: ";

  private Notes() {}

  public static void tell(String sentence) {
    System.err.println(PREFIX + sentence);
  }
}
