package dev.reweave.host;

import java.util.Locale;
import java.util.ResourceBundle;

/** The release of this code. */
public final class Release {
  /** Not from the manifest, which is another program's once that has repackaged the library. */
  public static final String VERSION =
      ResourceBundle.getBundle("dev.reweave.host.release", Locale.ROOT).getString("version");

  private Release() {}
}
