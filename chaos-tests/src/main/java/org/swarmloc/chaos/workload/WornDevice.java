package org.swarmloc.chaos.workload;

/**
 * One radio, from when it is put on a body until it is replaced.
 *
 * @param body the id that the recording has for its wearer
 * @param slot the body's place among all bodies, which decides the member that it talks to
 */
public record WornDevice(String id, String body, int slot, double from, double to) {}
