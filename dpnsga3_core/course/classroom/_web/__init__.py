"""The web page on which students answer their worksheets, and the file that it saves."""
