namespace Typed.Tests;

[Dimension(1)]
public partial struct One;

[Dimension(2)]
public partial struct Two;

[Dimension(3)]
public partial struct Three;

[Dimension(4)]
public partial struct Four;

[Dimension(5)]
public partial struct Five;

[Dimension(6)]
public partial struct Six;

[Dimension(7)]
public partial struct Seven;

[Dimension(8)]
public partial struct Eight;

[Dimension(12)]
public partial struct Twelve;

[Dimension(19)]
public partial struct Nineteen;

[Dimension(64)]
public partial struct SixtyFour;

[Dimension(300)]
public partial struct Big;

[Dimension("Gut", "Blood")]
public partial struct Body;
