-- Excel's sandbox lets VBA start a program only through a script such as this.
-- Python runs in the background, since Excel must be free to answer it.
on startAction(request)
	set AppleScript's text item delimiters to "|"
	set actionName to text item 1 of request
	set choice to text item 2 of request
	set python to (text items 3 thru -1 of request) as text
	set AppleScript's text item delimiters to ""
	set command to quoted form of python & " -B -P -m momentdist_addin " & quoted form of actionName & " " & quoted form of choice
	set apology to "osascript -e 'display alert \"Python gave no answer. In Terminal, run: momentdist addin doctor\"'"
	do shell script "cd / ; (" & command & " || " & apology & ") > /dev/null 2>&1 &"
	return "started"
end startAction
