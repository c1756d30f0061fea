/** The accelerometer, and cancelling its motion in a PPG. */
package dev.latido.dsp.motion;
