using System.Globalization;
using System.Text;

namespace CaptureRecapture;

/// <summary>
/// Removes the differences of spelling that people do not mean: case, accents, width and invisible characters.
/// </summary>
internal static class Letters
{
    // Plain capitals, each with the letters that become it.
    private const string Accents =
        "A:ÀÁÂÃÄÅĀĂĄǍǞǠǺȀȂȦḀẠẢẤẦẨẪẬẮẰẲẴẶ AE:ÆǢǼ B:ḂḄḆ C:ÇĆĈĊČḈ D:ĎḊḌḎḐḒĐÐ E:ÈÉÊËĒĔĖĘĚȄȆȨḔḖḘḚḜẸẺẼẾỀỂỄỆ F:Ḟ G:ĜĞĠĢǦǴḠ "
        + "H:ĤȞḢḤḦḨḪẖĦ I:ÌÍÎÏĨĪĬĮİǏȈȊḬḮỈỊı J:Ĵǰ K:ĶǨḰḲḴ L:ĹĻĽḶḸḺḼŁ M:ḾṀṂ N:ÑŃŅŇǸṄṆṈṊ "
        + "O:ÒÓÔÕÖŌŎŐƠǑǪǬȌȎȪȬȮȰṌṎṐṒỌỎỐỒỔỖỘỚỜỞỠỢØǾ OE:Œ P:ṔṖ R:ŔŖŘȐȒṘṚṜṞ S:ŚŜŞŠȘṠṢṤṦṨ SS:ßẞ T:ŢŤȚṪṬṮṰẗ TH:Þ "
        + "U:ÙÚÛÜŨŪŬŮŰŲƯǓǕǗǙǛȔȖṲṴṶṸṺỤỦỨỪỬỮỰ V:ṼṾ W:ŴẀẂẄẆẈẘ X:ẊẌ Y:ÝŶŸȲẎẙỲỴỶỸ Z:ŹŻŽẐẒẔ Α:Ά Ε:Έ Η:Ή Ι:ΊΐΪ Ο:Ό "
        + "Υ:ΎΫΰ Ω:Ώ І:Ї Г:Ѓ Е:ЀЁ И:ЍЙ К:Ќ У:Ў";

    // The full-width forms of ASCII lie this far above it.
    private const int FullWidthShift = 0xFEE0;

    private static readonly Dictionary<int, string> Unaccented = ReadAccents();

    public static string Plain(string text)
    {
        if (Ascii.IsValid(text))
            return text.ToUpperInvariant();
        var plain = new StringBuilder();
        foreach (Rune rune in UnicodeForms.Composed(text).EnumerateRunes())
        {
            // Only the accents of Latin, Greek and Cyrillic letters go: other scripts' marks are their vowels.
            bool isAccent = rune.Value is >= 0x300 and <= 0x36F;
            if (isAccent || Rune.GetUnicodeCategory(rune) == UnicodeCategory.Format)
                continue;
            bool isFullWidth = rune.Value is >= 0xFF01 and <= 0xFF5E;
            Rune letter = Rune.ToUpperInvariant(isFullWidth ? new Rune(rune.Value - FullWidthShift) : rune);
            plain.Append(Unaccented.GetValueOrDefault(letter.Value) ?? letter.ToString());
        }

        return plain.ToString();
    }

    private static Dictionary<int, string> ReadAccents()
    {
        Dictionary<int, string> plain = [];
        foreach (string entry in Accents.Split(' '))
        {
            string[] halves = entry.Split(':');
            foreach (char accented in halves[1])
                plain.Add(accented, halves[0]);
        }

        return plain;
    }
}
