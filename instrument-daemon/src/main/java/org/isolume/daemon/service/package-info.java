/** The daemon itself: it guards the video LUTs, monitors the room light and runs tasks. */
@NullMarked
package org.isolume.daemon.service;

import org.jspecify.annotations.NullMarked;
