Attribute VB_Name = "Tc08Live"
' Keeps a running recorder's latest readings on a sheet named "TC-08". For Excel on Windows. Not run in Excel.
' In the VBA editor choose File > Import File. Run StartReadings, and StopReadings before closing the workbook.
Option Explicit

Private Const FEED As String = "http://127.0.0.1:8008"
Private Const TOKEN As String = ""
Private Const SHEET_NAME As String = "TC-08"
Private Const EVERY_SECONDS As Long = 2

Private nextRun As Date

Public Sub StartReadings()
    StopReadings
    RefreshReadings
End Sub

Public Sub StopReadings()
    If nextRun <> 0 Then Application.OnTime nextRun, "RefreshReadings", , False
    nextRun = 0
    ' A reading that is no longer refreshed must not pass for a current one.
    ReadingsSheet().Range("A:F").ClearContents
End Sub

Public Sub RefreshReadings()
    Dim sheet As Worksheet, lines() As String, fields() As String, r As Long, c As Long
    nextRun = Now + TimeSerial(0, 0, EVERY_SECONDS)
    Application.OnTime nextRun, "RefreshReadings"
    Set sheet = ReadingsSheet()

    On Error GoTo Failed
    lines = Split(Fetch("/api/latest.csv"), vbCrLf)
    sheet.Range("A:F").ClearContents
    For r = 0 To UBound(lines) - 1
        fields = SplitRow(lines(r))
        For c = 0 To 5
            If r = 0 Or c <> 3 Then
                sheet.Cells(r + 1, c + 1).Value = "'" & fields(c)
            ElseIf fields(c) = "" Then
                sheet.Cells(r + 1, c + 1).Value = CVErr(xlErrNA)
            Else
                ' Val reads a decimal point whatever the computer's language.
                sheet.Cells(r + 1, c + 1).Value = Val(fields(c))
            End If
        Next c
    Next r
    Exit Sub
Failed:
    sheet.Range("A:F").ClearContents
    sheet.Range("A1").Value = "No readings from " & FEED & ": " & Err.Description
End Sub

Private Function Fetch(ByVal route As String) As String
    With CreateObject("MSXML2.ServerXMLHTTP.6.0")
        .setTimeouts 2000, 2000, 2000, 2000
        .Open "GET", FEED & route, False
        If TOKEN <> "" Then .setRequestHeader "Authorization", "Bearer " & TOKEN
        .send
        If .Status <> 200 Then Err.Raise vbObjectError + 1, , .responseText
        Fetch = .responseText
    End With
End Function

' A quoted cell may hold commas and doubled quotes.
Private Function SplitRow(ByVal text As String) As String()
    Dim fields() As String, c As Long, i As Long, quoted As Boolean, letter As String, previous As String
    ReDim fields(0 To 5)
    For i = 1 To Len(text)
        letter = Mid$(text, i, 1)
        If letter = """" Then
            quoted = Not quoted
            If quoted And previous = """" Then fields(c) = fields(c) & letter
        ElseIf letter = "," And Not quoted Then
            c = c + 1
        Else
            fields(c) = fields(c) & letter
        End If
        previous = letter
    Next i
    SplitRow = fields
End Function

Private Function ReadingsSheet() As Worksheet
    Dim sheet As Worksheet
    For Each sheet In ThisWorkbook.Worksheets
        If sheet.Name = SHEET_NAME Then
            Set ReadingsSheet = sheet
            Exit Function
        End If
    Next sheet
    Set sheet = ThisWorkbook.Worksheets.Add
    sheet.Name = SHEET_NAME
    Set ReadingsSheet = sheet
End Function
