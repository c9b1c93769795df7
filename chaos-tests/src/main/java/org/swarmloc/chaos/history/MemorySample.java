package org.swarmloc.chaos.history;

/** The memory that the running members hold for nodes and anchors, in all. */
public record MemorySample(double time, long bytes) {}
