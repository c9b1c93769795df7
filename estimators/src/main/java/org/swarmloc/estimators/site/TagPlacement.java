package org.swarmloc.estimators.site;

/** Where on the body a tag is worn. */
public enum TagPlacement {
  CHEST,
  BACK,
  WRIST
}
