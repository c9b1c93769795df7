/** Internal: MQTT, as a client of an outside broker and as a broker. */
@NullMarked
package org.swarmloc.devices.mqtt;

import org.jspecify.annotations.NullMarked;
