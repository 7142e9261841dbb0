//! The words of cutting instructions, in one table.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::import) enum Sense {
    Cut,
    /// Stands before a number, as in "Quantity 2".
    Quantity,
    /// As in "2x" and "x2".
    Times,
    /// Stands after a number, as in "2 pieces".
    Copies,
    /// A number that is spelt out.
    Spelt(u32),
    Pair,
    Mirrored,
    Alike,
    /// Left or right.
    Hand,
    OnFold,
    /// The noun alone, which may name a line.
    Fold,
    Main,
    Lining,
    Interfacing,
    OtherMaterial,
    /// Whatever follows is a material.
    From,
    And,
    Or,
    Not,
    /// Adds nothing to an instruction.
    Filler,
    Grain,
    Stretch,
    SewLine,
    TestSquare,
    Mm,
    Cm,
    Inch,
    /// Says "cut" in a language that is not read.
    ForeignCut,
}

use Sense::*;

/// For each sense its phrases in English, German, French, Spanish, Portuguese, Italian, Russian and Chinese: in lower
/// case, without accents, with bars between. The longest phrase wins, and of equals the first.
#[rustfmt::skip]
pub(super) const TABLE: &[(Sense, [&str; 8])] = &[
    (Cut, ["cut|cut out", "zuschneiden|zuschnitt|ausschneiden|schneiden|schneide", "couper|coupez|decouper|decoupez|tailler",
        "cortar|corte|corta", "recortar|recorte", "tagliare|tagliate|ritagliare",
        "кроить|выкроить|выкроите|раскроить|вырезать|крои", "裁|裁剪|剪|裁片"]),
    (Quantity, ["quantity|qty", "anzahl|menge", "quantite|qte", "cantidad|cant", "quantidade|qtd|qtde", "quantita|qta",
        "количество|кол во", "数量|數量|片数|片數"]),
    (Times, ["x|×|times", "mal", "fois", "vez|veces", "vezes", "volta|volte", "х|раз|раза", "次"]),
    (Copies, ["pieces|piece|pcs|pc|copies", "stuck|stk|teile|teil", "exemplaires", "piezas|pieza|pzas", "pecas|peca",
        "pezzi|pezzo|pz", "дет|деталь|детали|деталеи|шт", "片|块|塊"]),
    (Spelt(1), ["one|once", "einmal|ein|eins", "un|une", "uno|una", "um|uma", "", "один|одна|одну", "一"]),
    (Spelt(2), ["two|twice", "zweimal|zwei", "deux", "dos", "dois|duas", "due", "два|две", "二|两|兩"]),
    (Spelt(3), ["three", "dreimal|drei", "trois", "tres", "", "tre", "три", "三"]),
    (Spelt(4), ["four", "viermal|vier", "quatre", "cuatro", "quatro", "quattro", "четыре", "四"]),
    (Spelt(6), ["six", "sechs", "", "seis", "", "sei", "шесть", "六"]),
    (Spelt(8), ["eight", "acht", "huit", "ocho", "oito", "otto", "восемь", "八"]),
    (Pair, ["pair|pairs|pr|prs", "paar|paare", "paire|paires", "par|pares", "", "paio|paia|coppia|coppie",
        "пара|пары|пару|пар", "对|對"]),
    (Mirrored, ["mirrored|mirror image|mirror images|reversed|opposite",
        "gegengleich|gespiegelt|spiegelverkehrt|paarig", "en miroir|en vis a vis|symetriques|inversees",
        "en espejo|simetricas|encontradas", "espelhado|espelhadas|espelhados|espelhada",
        "speculari|speculare|a specchio", "зеркально|зеркальные|парные", "对称|對稱|镜像|鏡像|左右"]),
    (Alike, ["identical|alike|not mirrored", "gleich|identisch|nicht gespiegelt", "identiques", "iguales", "iguais",
        "uguali", "одинаковые", "相同|同向"]),
    (Hand, ["left|right", "links|rechts", "gauche|droite", "izq|izquierda|der|derecha", "esquerda|direita",
        "sinistra|destra", "левая|правая", "左|右"]),
    (OnFold, ["on fold|on the fold|on a fold|to fold of fabric", "im bruch|im stoffbruch|am bruch|am stoffbruch|stoffbruch",
        "au pli|sur le pli|sur pli|sur la pliure|a la pliure|sur pliure",
        "al doblez|en el doblez|en doblez|sobre el doblez|con doblez|al lomo|a lomo|en el pliegue",
        "na dobra|com dobra|dobra do tecido", "sulla piega|in piega|su piega|sulla piegatura|sul doppio",
        "со сгибом|по сгибу|на сгибе|на сгиб", "对折|對折|對摺|连折|连裁|連裁"]),
    (Fold, ["fold|foldline", "bruch", "pli|pliure", "doblez|lomo", "dobra", "piega", "сгиб", "折线"]),
    (Main, ["fabric|main|self|shell|outer", "stoff|oberstoff|hauptstoff|aussenstoff", "tissu|principal",
        "tela|tejido", "tecido", "tessuto|stoffa|principale", "ткань|ткани|основная|основнои|верх|верха",
        "面料|面布|主料|表布"]),
    (Lining, ["lining", "futter|futterstoff|innenstoff", "doublure", "forro", "", "fodera",
        "подкладка|подкладки|подклад|подкладочная|подкладочнои", "里料|里布|里子|裡布|裏布|衬里"]),
    (Interfacing, ["interfacing|interlining|fusing|fusible", "einlage|vlieseline|bugeleinlage|vlies",
        "entoilage|thermocollant|triplure", "entretela|fliselina", "intertela",
        "interfodera|teletta|termoadesivo|rinforzo", "дублерин|дублерина|флизелин|флизелина|клеевая|клеевои|прокладка",
        "衬|衬布|粘衬|粘合衬|襯|襯布|朴"]),
    (OtherMaterial, ["contrast|rib|ribbing|canvas|denim|mesh|lace|leather|batting|wadding|pocketing",
        "bundchenstoff|kontraststoff|leder", "bord cote|contrastant|cuir", "contraste|cuero", "ribana|couro",
        "contrasto|pelle", "рибана|кашкорсе|утеплитель", "罗纹|配布|袋布"]),
    (From, ["from|of", "aus", "dans", "", "", "", "из", ""]),
    (And, ["and|+|&|plus", "und", "et", "y", "e", "", "и", "和|及"]),
    (Or, ["or", "oder", "ou", "o", "", "oppure", "или", "或"]),
    (Not, ["not|never|no|don t|without", "nicht|kein|ohne", "pas|ne|sans", "sin", "nao|sem", "non|senza", "не|без", "不|勿"]),
    (Filler, ["the|a|an|in|each|place", "je|im|dem", "le|la|en|de|du", "el|del", "em|do|na", "di|il|nel", "по", "各|用"]),
    (Grain, ["grain|grainline|grainlines", "fadenlauf", "droit fil|droitfil", "hilo", "fio",
        "drittofilo|dritto filo|diritto filo", "долевая|долевои", "布纹|布紋|经向|丝缕|纱向"]),
    (Stretch, ["stretch|dogs", "dehnung|dehnbarkeit", "elasticite", "elasticidad", "elasticidade", "elasticita",
        "растяжение", "弹力"]),
    (SewLine, ["sew|sewing|seam|seamline|stitch|stitching", "naht|nahtlinie", "couture", "costura", "", "cucitura",
        "шов|шва", "净样|净线|缝线"]),
    (TestSquare, ["test square|square test|test box|scale square|scale box|scale check|check square|control square|calibration|should measure",
        "testquadrat|kontrollquadrat|kontrollkastchen", "carre test|carre de test|carre de controle",
        "cuadrado de prueba|cuadro de prueba|cuadrado de control|cuadro de control",
        "quadrado de teste|quadrado teste|quadrado de controle", "quadrato di prova|quadrato di controllo|quadrato test",
        "тестовыи квадрат|контрольныи квадрат", "测试方块|校准方块|测试框"]),
    (Mm, ["mm", "", "", "", "", "", "мм", "毫米"]),
    (Cm, ["cm", "", "", "", "", "", "см", "厘米|公分"]),
    (Inch, ["inch|inches|in from|in x|\"|″|“|”", "zoll", "pouces", "pulgadas", "polegadas", "pollici", "дюима", "英寸"]),
    (ForeignCut, ["knip|knippen|snijden|klipp|klip|leikkaa|wytnij|wykroic|kes|재단|장|枚|裁断", "", "", "", "", "", "", ""]),
];
