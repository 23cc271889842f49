/** The daemon itself: it guards the video LUTs, watches the room and does the tasks. */
@NullMarked
package org.isolume.daemon.service;

import org.jspecify.annotations.NullMarked;
