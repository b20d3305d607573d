package reader

import (
	"bytes"
	"compress/gzip"
	"strings"
	"testing"

	"github.com/sigmasheet/sigmasheet/reader/internal/charset"
)

func TestTextLayouts(t *testing.T) {
	for name, c := range map[string][2]string{
		"one column":            {"z\n1\n2\n3\n", "z 1 2 3"},
		"one row":               {"a,b\n1,2", "a 1; b 2"},
		"bare spellings":        {"y,x\n.591E0,1.\n+2,-0.0\n", "y 0.591 2; x 1 0"},
		"no header":             {"1.5,2\n2.5,3\n", "1.5 2.5; 2 3"},
		"decimal comma":         {"t;U\n1,5;2\n2,25;−3,5\n", "t 1.5 2.25; U 2 -3.5"},
		"one column of commas":  {"t, s\n1,5\n2,5\n", "t[s] 1.5 2.5"},
		"two columns of wholes": {"t,s\n1,5\n2,5\n", "t 1 2; s 5 5"},
		"either":                {"1,5\n2,5\n", "1 2; 5 5; !delimiter-guessed"},
		"quoted commas":         {"a,b\n\"1,5\",\"2,5\"\n\"3,5\",4\n", "a 1.5 3.5; b 2.5 4"},
		"commas twice over":     {"a,b\n1,5,2,5\n3,5,4,5\n", "error: both the delimiter and the decimal mark"},
		"thousands": {
			"a;b;c\n1.234,5;1 234,5;1'234.5\n2.000;2,5;1.5\n", "a 1234.5 2000; b 1234.5 2.5; c 1234.5 1.5",
		},
		"two-way number": {
			"a\tb\n1,234\t5\n987\t6\n", `error: Data!A2: "1,234" can be 1.234 or 1234; say which with --decimal`,
		},
		"settled by neighbours": {"a\tb\n1,234\t0,5\n", "a 1.234; b 0.5"},
		"settled by semicolons": {"a;b\n1,234;5\n", "a 1.234 !decimal-guessed@A2; b 5"},
		"comma among points":    {"a;b\n1.5;1\n1,234;2\n", "error: can be 1.234 or 1234"},
		"one stray comma":       {"a;b\n1.5;1\n1,6;2\n1.7;3\n", "a 1.5 1.6 1.7; b 1 2 3"},
		"old line ends":         {"a,b\r1,2\r\n3,4\r\r\n5,6\n", "a 1 3 5; b 2 4 6"},
		"header on two lines":   {"\"Time\n(s)\",b\n1,2\n3,x\n5,6\n", "Time[s] 1 3 5; b 2 6 !text-skipped@B3"},
		"stray quote":           {"a,b,note\n1,2,\"long\n3,4,\n5,6,tube 2\"\n", "a 1 3 5; b 2 4 6"},
		"units row":             {"t,U\ns,mV\n1,2\n3,4\n", "t[s] 1 3; U[mV] 2 4"},
		"units twice":           {"t (s),U (V)\ns,V\n1,2\n3,4\n", "t[s] 1 3; U[V] 2 4"},
		"capital S": {
			"TRIAL (S),SECOND DELAY (S),G (S),CELL CONDUCTANCE (S)\n1,2,3,4\n",
			"TRIAL[s] 1; SECOND DELAY[s] 2; G[S] 3; CELL CONDUCTANCE[S] 4",
		},
		"one case":          {"TIME (S),u [v],I [MA]\n1,2,3\n", "TIME[s] 1; u[V] 2; I[mA] 3"},
		"units in capitals": {"MASS (G),B (G),T (ΜS)\n1,2,3\n", "MASS[g] 1; B[G] 2; T[µs] 3"},
		"mean with a remark": {
			"t,\n20.12,\n19.90,\n20.20,\n19.82,\n20.01,keskiarvo\n", "t 20.12 19.9 20.2 19.82 !summary-skipped@A6",
		},
		"mean or reading": {
			"t\n20.12\n19.90\n20.20\n19.82\n20.01\n", "t 20.12 19.9 20.2 19.82 20.01 !maybe-summary@A6",
		},
		"title":          {"Ohm's law, second try\n\nU,I\n1,2\n3,4\n", "U 1 3; I 2 4"},
		"numbered title": {"Table 1,\nn,d\n1,326\n2,328\n3,320\n", "n 1 2 3; d 326 328 320"},
		"multiples as headers": {
			"20T (s),1/V (1/mL),2h/mm,10T\n1.5,2.5,3.5,4.5\n1.6,2.6,3.6,4.6\n",
			"20T[s] 1.5 1.6; 1/V[1/mL] 2.5 2.6; 2h[mm] 3.5 3.6; 10T 4.5 4.6",
		},
		"multiple alone":    {"10T\n20.3\n20.4\n", "10T 20.3 20.4"},
		"twelve-hour clock": {"at\n12:58:00\n12:59:00\n1:00:00\n", "at[s] 0 60 120 !time-guessed@A2"},
		"minutes of arc":    {"a,n\n19°30',1\n-0° 07′ 30″,2\n", "a[°] 19.5 -0.125; n 1 2"},
		"row under a ±": {
			"L (m),2.015,±,0.002\nd (mm),0.36,0.37,0.38,0.39\n", "L[m] 2.015 ±[0.002]; d[mm] 0.36 0.37 0.38 0.39",
		},
		"labels at the right": {"t,L,\n1,4,\n2,5,\n6,9,\n3,6,mean\n1.5,1.5,uncertainty\n", "t 1 2 6; L 4 5 9"},
		"bare sums": {
			"x,y\n1,2.1\n2,3.9\n3,6\n4,8.2\n5,9.9\n15,30.1\n", "x 1 2 3 4 5; y 2.1 3.9 6 8.2 9.9",
		},
		"balance":             {"+   2.11 g\n-   2.48 g\n    2.72 g\n", "[g] 2.11 -2.48 2.72"},
		"balance with a code": {"N   +   2.11 g\nN   -   2.48 g\nN       2.72 g\n", "N[g] 2.11 -2.48 2.72"},
		"dash for a reading":  {"a b c\n1 2 3\n4 - 6\n7 8 9\n", "a 1 4 7; b 2 8 !text-skipped@B3; c 3 6 9"},
		"clock from midnight": {"at\n00:30:00\n16:30:00\n00:30:00\n", "at[s] 1800 59400 88200"},
		"two sensors' axes": {
			"Accel X: 1, Y: 2\nGyro: X=5 Y=6\nAccel X: 3, Y: 4\nGyro: X=7 Y=8\n",
			"Accel X 1 3; Accel Y 2 4; Gyro X 5 7; Gyro Y 6 8",
		},
		"message amid labelled": {
			"d: 1 cm\nd: 2 cm\nOut of range\nd: 3 cm\nd: 4 cm\n", "d[cm] 1 2 3 4 !text-skipped@A3",
		},
		"thousands or not":     {"n;R\n1;1.200\n2;998\n", "error: can be 1200 or 1.2"},
		"meter's coupling":     {"n,U\n1,2.5 V DC\n2,900 mV DC\n", "n 1 2; U[V DC] 2.5 0.9"},
		"column of no numbers": {"n,U\n1,2.11*\n2,2.35*\n", "n 1 2; !text-skipped"},
		"row of uncertainties": {
			"n,L\nUncertainty,0.05\n1,2.1\n2,2.3\n3,2.4\nMean,2.27\n", "n 1 2 3; L 2.1 2.3 2.4",
		},
		"± under the header": {"L (cm)\n±0.05\n2.1\n2.3\n", "L[cm] 2.1 2.3 !text-skipped@A2"},
		"accepted value": {
			"n,g\n1,9.7\n2,9.9\n3,9.6\nAccepted,9.81\n", "n 1 2 3; g 9.7 9.9 9.6 !summary-skipped@B5; Accepted 9.81",
		},
		"factor in the label": {"I·10³ (A)\n1.5\n2.5\n", "I·10³[A] 1.5 2.5 !factor-in-label@A1"},
		"first reading missing": {
			"t,T,RH\ns,K,%\n,Avg,Smp\n0,290,NAN\n1,291,41\n2,292,42\n",
			"t[s] 0 1 2; T[K] 290 291 292; RH[%] 41 42 !text-skipped@C4",
		},
		"channels start late": {
			"x-axis,1,2\nsecond,Volt,Volt\n0,,\n1,2,3\n2,4,5\n", "x-axis[second] 0 1 2; 1[Volt] 2 4; 2[Volt] 3 5",
		},
		"serial number above": {"Log,A,7,B,8\nt,T,RH\n" + strings.Repeat("1,2,3\n", 30), "t ×30; T ×30; RH ×30"},
		"numbered headers in tabs": {
			"Sample\tTrial 1\tTrial 2\nA\t9.1\t9\nB\t\t12.7\nC\t15.5\t\n", "Trial 1 9.1 15.5; Trial 2 9 12.7",
		},
		"reciprocal": {"1/T,ln k\n0.0034,-4.1\n0.0033,-3.5\n", "1/T 0.0034 0.0033; ln k -4.1 -3.5"},
		"standards": {
			"Sample,A\nBlank,0.002\nStd 1,0.11\nStd2,0.22\nUnknown,0.27\n", "A 0.002 0.11 0.22 0.27",
		},
		"short column": {
			"Sample,m,V\nA,1,3.7\nB,2,4.5\n" + strings.Repeat("C,3,\n", 20), "m ×22; V 3.7 4.5",
		},
		"index under a #":     {"# t x\n1 0.5 2.1\n2 1.0 4.2\n", "# 1 2; t 0.5 1; x 2.1 4.2"},
		"per cent twice over": {"RH (%),L (m)\n45 ± 2 %,50 ± 2 %\n", "RH[%] 45 ±[2]; L[m] 50 ±[1]"},
		"values of samples": {
			"Sample,Value,1/V / 1/mL\nCopper,426,1\nIron,192,2\n", "Value 426 192; 1/V[1/mL] 1 2",
		},
		"message":                {"t,U\n1,2\nbattery low\n3,4\n", "t 1 3 !text-skipped@A3; U 2 4 !text-skipped@A3"},
		"message with a number":  {"t U\n1 2\nreset at 12\n3 4\n", "t 1 3 !text-skipped@A3; U 2 4 !text-skipped@A3"},
		"comment with a number":  {"t,U\n1,2\n# gain,7\n3,4\n", "t 1 3 !text-skipped@A3; U 2 4 !text-skipped@B3"},
		"footer":                 {"t,U\n1,2\n3,4\nEnd of data\n", "t 1 3; U 2 4"},
		"typo first":             {"t,U\n1.2.3,2\n3,4\n5,6\n", "t 3 5 !text-skipped@A2; U 2 4 6"},
		"word first":             {"t,U\n1,oops\n3,4\n5,6\n", "t 1 3 5; U 4 6 !text-skipped@B2"},
		"word first, one column": {"z\nabc\n2\n3\n", "z 2 3 !text-skipped@A2"},
		"word amid one column":   {"z\n1\nabc\n3\n", "z 1 3 !text-skipped@A3"},
		"typo last":              {"t,U\n1,2\n3,4\n5,6.x\n", "t 1 3 5; U 2 4 !text-skipped@B4"},
		"not a number": {
			"t,U\n1,NaN\n3,4\n5,inf\n6,1e999\n", "t 1 3 5 6; U 4 !text-skipped@B2 !text-skipped@B4 !text-skipped@B5",
		},
		"empty row":       {"t,U\n1,2\n\n3,4\n5,6\n", "t 1 3 5; U 2 4 6"},
		"totals":          {"n,U\n1,2\n2,4\n3,9\nTotal,15\n", "n 1 2 3; U 2 4 9"},
		"labelled mean":   {"who,U\na,2\nb,4\nc,9\nMean,5\n", "U 2 4 9"},
		"pasted mean":     {"t\n20.1\n19.9\n20.2\n20.1\n20.075\n0.126\n", "t 20.1 19.9 20.2 20.1"},
		"half a division": {"t\n17\n18\n18\n17\n17.5\n", "t 17 18 18 17 17.5 !maybe-summary@A6"},
		"finer than the readings": {
			"t\n20.1\n19.9\n20.2\n20.1\n19.9\n20.0\n20.033\n", "t 20.1 19.9 20.2 20.1 19.9 20",
		},
		"mean amid readings": {
			"d\n18.5\n18.6\n18.5\n18.6\n18.55\n18.6\n18.5\n", "d 18.5 18.6 18.5 18.6 18.55 18.6 18.5",
		},
		"stacked runs":     {"t,U\n1,2\n3,4\nt,U\n5,6\n7,8\n", "t 1 3; U 2 4; t 5 7; U 6 8"},
		"runs after a gap": {"t,U\n0,2\n1,4\n2,5\n\n0,6\n1,8\n", "t 0 1 2 0 1; U 2 4 5 6 8"},
		"unit changes": {
			"f (Hz),n\n500,1\n900,2\nkHz,\n1.5,3\n", "f[Hz] 500 900 1500 !unit-changed@A4; n 1 2 3",
		},
		"units in cells":       {"d,x\n4.05 cm,8.7 ± 0.2\n40 mm,8.9(3)\n", "d[cm] 4.05 4; x 8.7 8.9 ±[0.2 0.3]"},
		"wrong unit in a cell": {"d (cm)\n4.05\n3 s\n", "error: s cannot be converted to cm"},
		"across":               {"t (s),1,2,3\nU (V),4.5,5.5,6.5\n", "t[s] 1 2 3; U[V] 4.5 5.5 6.5"},
		"numbered trials": {
			"L (m),1,2,3\n0.5,1.4,1.5,1.6\n0.7,1.7,1.8,1.9\n", "L[m] 0.5 0.7; 1 1.4 1.7; 2 1.5 1.8; 3 1.6 1.9",
		},
		"fixed widths": {
			"   a     b     c\n 1.0   2.0   3.0\n 4.0         6.0\n 7.0   8.0   9.0\n", "a 1 4 7; b 2 8; c 3 6 9",
		},
		"spaced labels": {"Time (s)  Fall height (m)\n1 2\n3 4\n", "Time[s] 1 3; Fall height[m] 2 4"},
		"labelled values": {
			"Ready\nTemp: 21.5 C, RH=40%\nTemp: 21.7 C, RH=41%\nTemp: 21.9 C, RH=42%\n",
			"Temp[°C] 21.5 21.7 21.9; RH[%] 40 41 42",
		},
		"serial monitor": {
			"10:00:01.100 -> 5.5\n10:00:02.100 -> 5.6\n10:00:03.600 -> 5.7\n", "time[s] 0 1 2.5; value 1 5.5 5.6 5.7",
		},
		"time stamps": {
			"when,T\n2024-03-31T00:59:00Z,1\n2024-03-31 03:00:00+02:00,2\n", "when[s] 0 60; T 1 2",
		},
		"midnight": {"at,T\n23:59:50,1\n00:00:10,2\n", "at[s] 0 20; T 1 2"},
		"date beside time": {
			"day;at\n31.01.2024;23:00:00\n02.02.2024;23:00:01\n", "day[s] 0 172800; at[s] 0 172801",
		},
		"stopwatch":          {"lap\n1:23.4\n1:22.9\n", "lap[s] 83.4 82.9"},
		"day or month first": {"d,T\n01/02/2024,1\n02/02/2024,2\n", "error: --date-order"},
		"told by midnight": {
			"d,T\n01/02/2024 23:00,1\n01/02/2024 23:30,1\n01/03/2024 00:00,2\n", "d[s] 0 1800 3600; T 1 1 2",
		},
		"column of units":        {"Value,Unit\n1.05,V DC\n990,mV DC\n", "Value[V] 1.05 0.99"},
		"units with no header":   {"999,mV\n1.002,V\n", "[mV] 999 1002"},
		"units at the left":      {"at,Unit,Temp\n10:00:00,C,20\n10:00:01,F,86\n", "at[s] 0 1; Temp[°C] 20 30"},
		"no unit but a constant": {"L (cm),,\n50,m,0.2\n60,,\n", "L[cm] 50 60; m 0.2"},
		"settings, then a table": {
			"TITLE\tx\nOWNER\t\nFIRSTX\t800\nLASTX\t771\nMAXY\t1\nNPOINTS\t30\nXYDATA\n" +
				strings.Repeat("800\t1\n", 30), "XYDATA ×30; ×30",
		},
		"sections": {
			"$TIME:\n300 301\n$DATA:\n0 29\n" + strings.Repeat("7\n", 30) + "$ROI:\n0\n", "DATA ×30",
		},
		"units of two kinds": {
			"Value,Unit\n1,V\n2,mA\n", "error: Data!A3: this reading is in mA, and the first in V",
		},
		"sensors in turn":      {"sensor,value\na,1\nb,20\na,2\n", "value 1 20 2 !mixed-series@A3"},
		"overload":             {"U\n1.5\n+9.90000E+37\n1.6\n", "U 1.5 1.6 !error-skipped@A3"},
		"blank after the sign": {"a,b\n+ 21.3,- 0.5\n+  9.5,- 0.6\n", "a 21.3 9.5; b -0.5 -0.6"},
		"Fortran":              {" 1.0D-01  2.5D+00\n 2.0D-01  3.5D+00\n", "0.1 0.2; 2.5 3.5"},
		"guarded numbers":      {"a,b\n=\"1\",=\"1.5\"\n=\"2\",=\"2.5\"\n", "a 1 2; b 1.5 2.5"},
		"printed lists":        {"(0, 1.5, -1)\n(1, 2.5, -2)\n", "0 1; 1.5 2.5; -1 -2"},
		"lines of JSON": {
			"{\"t\": 0, \"T\": 1.5}\n{\"t\": 1, \"T\": 2.5}\n{\"t\": 2, \"T\": 3}\n", "t 0 1 2; T 1.5 2.5 3",
		},
		"label on every line": {
			"temp,20,hum,40\ntemp,21,hum,41\ntemp,22,hum,42\ntemp,23,hum,43\n", "temp 20 21 22 23; hum 40 41 42 43",
		},
		"weekdays": {
			"at;T\nWed Mar  4 23:59:50 2020;5\nThu, 05 Mar 2020 00:00:10 GMT;6\n", "at[s] 0 20; T 5 6",
		},
		"stamp cut by a blank": {
			"at T(K)\n2020-03-04 10:00:00 5\n2020-03-05 10:00:01 6\n", "[s] 0 86400; at[s] 0 86401; T[K] 5 6",
		},
		"row names": {"\"t\" \"x\"\n\"1\" 0.5 2\n\"2\" 0.6 3\n", "1 2; t 0.5 0.6; x 2 3"},
		"a name short": {
			"t\tx\n1\t0.5\t2\n2\t0.6\t3\n", "t 1 2 !short-header@A1; x 0.5 0.6 !short-header@A1; 2 3",
		},
		"ruled":                {"| t | x |\n|---|---:|\n| 1 | 2 |\n| 3 | 4 |\n", "t 1 3; x 2 4"},
		"dashes amid readings": {"z\n1\n---\n3\n", "z 1 3 !text-skipped@A3"},
		"header only":          {"a,b\n", ""},
		"empty":                {" \n\n", "error: empty"},
		"binary": {
			"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR\x00\x00\x01\x02\x03", "error: neither text nor a workbook",
		},
		"web page":     {"<html><table><tr><td>1", "error: web page"},
		"too wide":     {strings.Repeat("1,", 20000), "error: more than 16384 columns"},
		"endless line": {strings.Repeat("1", 5<<20), "error: longer than 4 MiB"},
	} {
		expect(t, name, describe(t, []byte(c[0]), Options{}), c[1])
	}
}

func TestOverrides(t *testing.T) {
	expect(t, "comma", describe(t, []byte("a\tb\n1,234\t5\n"), Options{Decimal: ','}), "a 1.234; b 5")
	expect(t, "point", describe(t, []byte("a\tb\n1,234\t5\n"), Options{Decimal: '.'}), "a 1234; b 5")
	expect(t, "delimiter", describe(t, []byte("a:b\n1:5\n"), Options{Delimiter: ':'}), "a 1; b 5")
	expect(t, "order", describe(t, []byte("d\n01/02/2024\n02/02/2024\n"), Options{DateOrder: "dmy"}), "d[s] 0 86400")
	expect(t, "encoding", describe(t, []byte("\xe8as\n1\n2\n"), Options{Encoding: "cp1250"}), "čas 1 2")
}

func TestEncodingsAreTold(t *testing.T) {
	for _, c := range [][2]string{
		{"utf-16le", "Długość"}, {"utf-16be", "Länge"}, {"windows-1252", "Länge für Maß"},
		{"windows-1252", "Durée mesurée"}, {"windows-1250", "Długość wahadła"},
		{"windows-1250", "Napięcie"}, {"windows-1251", "Время падения"}, {"gbk", "时间电压"}, {"shift_jis", "電圧データ"},
		{"euc-kr", "시간 전압"},
	} {
		e, err := charset.Named(c[0])
		if err != nil {
			t.Fatal(err)
		}
		data, err := e.NewEncoder().Bytes([]byte(c[1] + ";n\n1,5;1\n2,5;2\n"))
		if got := describe(t, data, Options{}); err != nil || !strings.HasPrefix(got, c[1]+" 1.5 2.5;") {
			t.Errorf("%s: got %s, %v", c, got, err)
		}
	}
	expect(t, "signs alone", describe(t, []byte("T (\xb0C),d (\xb5m)\n1,2\n"), Options{}), "T[°C] 1; d[µm] 2")
}

func TestGzip(t *testing.T) {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	if _, err := w.Write([]byte("z\n1\n2\n3\n")); err != nil || w.Close() != nil {
		t.Fatal(err)
	}
	expect(t, "whole", describe(t, packed.Bytes(), Options{}), "z 1 2 3")
	expect(t, "cut short", describe(t, packed.Bytes()[:packed.Len()-5], Options{}), "error: damaged")
}

func FuzzText(f *testing.F) {
	for _, seed := range []string{
		"t (s);U\n1,5;2\n\nMean;3\n", "# a b\n1 2\n3\n", "T=1 H=2\nT=2 H=3\nT=3\n",
		"\"a\nb\",c\n2024-01-02 10:00,1 cm\n", "L =,1,±,2,m\nx,1,2,3\n,4,5,6\n", "x,1,2\ns,V,V\n1,2,3\n",
		"A,0\nA,A,A \",000", "No,Value,Unit\n1,+ 1.5D+00,mV DC\n2,9.9E37,V\n", "\"t\" \"x\"\n\"1\" 2 3\n",
		"at T\nWed Mar 4 10:00:00 2020 5\n", "$DATA:\n0 1\n5\n[a]\n(1, 2)\n",
		"a (m),,L =,2,cm\n1,,,\n2\n3\n2.01\n\nI (A),1,2,3,2\n", "|a|b|\n|--|--|\n|1|2|\n{\"a\": 1}\n",
	} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if first, second := describe(t, data, Options{}), describe(t, data, Options{}); first != second {
			t.Errorf("read once as %s and then as %s", first, second)
		}
	})
}
