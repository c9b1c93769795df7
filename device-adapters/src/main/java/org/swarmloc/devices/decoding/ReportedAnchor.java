package org.swarmloc.devices.decoding;

/** Where a device says that an anchor is, in metres. */
public record ReportedAnchor(String id, double x, double y, double z) {}
